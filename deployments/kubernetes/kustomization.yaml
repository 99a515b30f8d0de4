# Needs Postgres, NATS with JetStream, and the secret that docs/operators/install.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, workers.yaml]

images:
  # Build deployments/Dockerfile, push it, and name it here.
  - {name: gatebook, newName: registry.example.com/gatebook, newTag: v1.0.0}

configMapGenerator:
  - name: gatebook
    literals:
      - GATEBOOK_PUBLIC_URL=https://auth.example.com
      - GATEBOOK_MAIL_FROM=accounts@example.com
      # Your ingress's addresses. Without them, all clients share one rate limit.
      - GATEBOOK_TRUSTED_PROXIES=
      - GATEBOOK_LISTEN=:8080
      # This port also serves pprof, so no Service exposes it.
      - GATEBOOK_METRICS_LISTEN=:9090
      - GATEBOOK_LOG_FORMAT=json
