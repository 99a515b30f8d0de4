# From the repository's root: docker build -f deployments/Dockerfile --build-arg VERSION=v1.2.3 -t gatebook .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-X main.version=$VERSION" -o /gatebook ./cmd/gatebook

FROM debian:trixie-slim
# Postgres 17 serves the embedded mode, backup and restore; curl the health check.
# Only the programs of 18 can back up 18, and they come from the Postgres project's own repository.
RUN mkdir -p /etc/postgresql-common \
    && echo 'create_main_cluster = false' > /etc/postgresql-common/createcluster.conf \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends ca-certificates curl postgresql-17 \
    && /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends postgresql-client-18 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/lib/gatebook --shell /usr/sbin/nologin gatebook \
    && install -d -o gatebook -g gatebook -m 0700 /var/lib/gatebook
COPY --from=build /gatebook /usr/local/bin/gatebook
USER 10001:10001
ENV GATEBOOK_LISTEN=:8080 GATEBOOK_DATA_DIR=/var/lib/gatebook
VOLUME /var/lib/gatebook
EXPOSE 8080
HEALTHCHECK --interval=10s --start-period=30s CMD ["curl", "-fsS", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["gatebook"]
CMD ["serve"]
