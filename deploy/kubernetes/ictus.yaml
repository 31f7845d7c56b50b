# Two instances of each role, on a Kafka cluster that exists. docs/deployment.md has the steps.
apiVersion: v1
kind: ConfigMap
metadata:
  name: ictus
data:
  ictus.conf: |
    bootstrap = kafka:9093
    kafka-config = /run/secrets/ictus/kafka.properties
    replicas = 3
    partitions = 4
    keep-eeg = 1d
    keep-alerts = 365d
    data-dir = /var/lib/ictus
    host = 0.0.0.0
    tokens = /run/secrets/ictus/tokens.txt
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ictus-stream-processor
spec:
  replicas: 2
  selector:
    matchLabels: { app: ictus, role: stream-processor }
  template:
    metadata:
      labels: { app: ictus, role: stream-processor }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: { runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001 }
      containers:
        - name: ictus
          image: ictus:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, stream-processor]
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { memory: 2Gi }
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            failureThreshold: 72
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            tcpSocket: { port: http }
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
        - { name: data, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ictus-model-server
spec:
  replicas: 2
  # No spare GPU is needed for an update.
  strategy:
    rollingUpdate: { maxSurge: 0, maxUnavailable: 1 }
  selector:
    matchLabels: { app: ictus, role: model-server }
  template:
    metadata:
      labels: { app: ictus, role: model-server }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: { runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001 }
      containers:
        - name: ictus
          image: ictus-gpu:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, model-server]
          env: [{ name: ICTUS_SERVE_PROVIDER, value: tensorrt }]
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: "1", memory: 6Gi }
            limits: { memory: 6Gi, nvidia.com/gpu: 1 }
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            failureThreshold: 240
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            tcpSocket: { port: http }
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
        - { name: data, emptyDir: {} }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ictus-gateway
spec:
  replicas: 2
  serviceName: ictus-gateway
  selector:
    matchLabels: { app: ictus, role: gateway }
  template:
    metadata:
      labels: { app: ictus, role: gateway }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: { runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001 }
      containers:
        - name: ictus
          image: ictus:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, gateway]
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { memory: 2Gi }
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            failureThreshold: 72
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            tcpSocket: { port: http }
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
  # The spools hold samples that have been acknowledged.
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 20Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: ictus-gateway
spec:
  selector: { app: ictus, role: gateway }
  # A pushed session lives on one gateway.
  sessionAffinity: ClientIP
  ports: [{ name: http, port: 8080, targetPort: http }]
