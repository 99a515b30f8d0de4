apiVersion: apps/v1
kind: Deployment
metadata:
  name: gatebook-api
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: api}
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
          args: [serve, --only, api]
          envFrom:
            - configMapRef: {name: gatebook}
            - secretRef: {name: gatebook}
          ports:
            - {name: http, containerPort: 8080}
            - {name: metrics, containerPort: 9090}
          # A start may migrate the database first.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          # Only this probe needs Postgres, so that an outage restarts nothing.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          # Five seconds for the Service to forget the pod, then up to 15 to drain.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          resources:
            requests: {cpu: 500m, memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/gatebook}
      volumes:
        - {name: data, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: gatebook
spec:
  selector: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: api}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gatebook-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: gatebook, app.kubernetes.io/component: api}
