# Gatebook on separate Postgres and NATS servers, with a mail catcher. In this folder, once:
#
#   printf 'GATEBOOK_SECRET_KEY=%s\nPOSTGRES_PASSWORD=%s\n' $(openssl rand -hex 32) $(openssl rand -hex 16) > .env
#
# Then `docker compose up`. The API is at http://localhost:8080, the mail at http://localhost:8025.
name: gatebook

services:
  gatebook:
    build:
      context: ..
      dockerfile: deployments/Dockerfile
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    environment:
      GATEBOOK_PUBLIC_URL: http://localhost:8080
      GATEBOOK_SECRET_KEY: ${GATEBOOK_SECRET_KEY:?see the top of compose.yaml}
      GATEBOOK_DATABASE_URL: postgres://gatebook:${POSTGRES_PASSWORD:?see the top of compose.yaml}@postgres:5432/gatebook?sslmode=disable
      GATEBOOK_NATS_URL: nats://nats:4222
      GATEBOOK_SMTP_URL: smtp://mail:1025?tls=none
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres:
        condition: service_healthy
      nats:
        condition: service_started
      mail:
        condition: service_started

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: gatebook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see the top of compose.yaml}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that initialises the data answers on the socket only.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, gatebook]
      interval: 2s
      retries: 30

  # This server has no authentication, so its port is not published.
  nats:
    image: nats:2
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data]
    volumes:
      - nats:/data

  mail:
    image: axllent/mailpit
    restart: unless-stopped
    ports:
      - 127.0.0.1:8025:8025

volumes:
  postgres:
  nats:
