# Two instances of each role, on a Kafka cluster that exists. docs/deployment.md has the steps.
#
# The start-up and liveness probes ask only that HTTP is answered. /health/ready also fails during a restore
# or a rebalance, which a restart would prolong.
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
    port = 8080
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
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: { app: ictus, role: stream-processor }
      containers:
        - name: ictus
          image: ictus:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, stream-processor]
          env:
            # Its state is all on the heap.
            - { name: ICTUS_JAVA_OPTS, value: "-XX:MaxRAMPercentage=65" }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { memory: 2Gi }
          startupProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 5
            failureThreshold: 72
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 10
            failureThreshold: 3
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
        - { name: tmp, emptyDir: {} }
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
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: { app: ictus, role: model-server }
      containers:
        - name: ictus
          image: ictus-gpu:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, model-server]
          env:
            - { name: ICTUS_SERVE_PROVIDER, value: tensorrt }
            # CUDA and TensorRT need most of the memory, outside the heap.
            - { name: ICTUS_JAVA_OPTS, value: "-XX:MaxRAMPercentage=25" }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: "1", memory: 6Gi }
            limits: { memory: 6Gi, nvidia.com/gpu: 1 }
          startupProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 5
            failureThreshold: 240
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 10
            failureThreshold: 3
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
        - { name: tmp, emptyDir: {} }
        # The TensorRT engines in it outlast a restart of the container, but not the pod.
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
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: { app: ictus, role: gateway }
      containers:
        - name: ictus
          image: ictus:0.1.0
          args: [serve, --config, /etc/ictus/ictus.conf, --roles, gateway]
          env:
            # Its state is all on the heap.
            - { name: ICTUS_JAVA_OPTS, value: "-XX:MaxRAMPercentage=65" }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports: [{ name: http, containerPort: 8080 }]
          resources:
            requests: { cpu: 500m, memory: 2Gi }
            limits: { memory: 2Gi }
          startupProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 5
            failureThreshold: 72
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
          livenessProbe:
            exec: { command: [ictus-alive, "8080"] }
            timeoutSeconds: 5
            periodSeconds: 10
            failureThreshold: 3
          volumeMounts:
            - { name: config, mountPath: /etc/ictus }
            - { name: secrets, mountPath: /run/secrets/ictus }
            - { name: data, mountPath: /var/lib/ictus }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: ictus } }
        - { name: secrets, secret: { secretName: ictus } }
        - { name: tmp, emptyDir: {} }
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
  # An ingress ignores this, and it lapses when a pod is replaced. Devices use ictus-push.
  sessionAffinity: ClientIP
  ports: [{ name: http, port: 8080, targetPort: http }]
---
# A pushed session lives on one gateway, which holds its bed. So every device is sent to the same one, whose
# successor finds the sessions in its volume.
apiVersion: v1
kind: Service
metadata:
  name: ictus-push
spec:
  selector: { app: ictus, role: gateway, statefulset.kubernetes.io/pod-name: ictus-gateway-0 }
  ports: [{ name: http, port: 8080, targetPort: http }]
---
# Its name resolves to every pod, ready or not, which is how prometheus/kubernetes.yml finds them.
apiVersion: v1
kind: Service
metadata:
  name: ictus-metrics
  labels: { app: ictus }
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app: ictus }
  ports: [{ name: http, port: 8080, targetPort: http }]
