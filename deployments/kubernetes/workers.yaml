# The relay, the mailer and the clean-up. They have no API port, so the probes use the metrics port.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gatebook-workers
spec:
  replicas: 1
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: workers}
  template:
    metadata:
      labels: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: workers}
    spec:
      automountServiceAccountToken: false
      # Service links would be variables that begin with GATEBOOK_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: gatebook
          image: gatebook
          args: [serve, --only, workers]
          envFrom:
            - configMapRef: {name: gatebook}
            - secretRef: {name: gatebook}
          ports:
            - {name: metrics, containerPort: 9090}
          # A start may migrate the database first.
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/gatebook}
      volumes:
        - {name: data, emptyDir: {}}
