# For ingress-nginx. docs/deployment.md says what another controller must do.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: ictus
  annotations:
    nginx.ingress.kubernetes.io/use-regex: "true"
    # Alerts are streamed as they happen, and an upload of up to 2 GB is not stored in the proxy.
    nginx.ingress.kubernetes.io/proxy-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-body-size: 2g
    # The gateway keeps a silent WebSocket for an hour.
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"
spec:
  ingressClassName: nginx
  tls: [{ hosts: [ictus.example], secretName: ictus-tls }]
  rules:
    - host: ictus.example
      http:
        paths:
          # These must reach the gateway that runs the session. Hashing the client would not do: when a pod
          # is replaced, devices would move to a gateway that refuses them while the other has their beds.
          - path: /api/v1/beds/[^/]+/(sessions|replays)
            pathType: ImplementationSpecific
            backend: { service: { name: ictus-push, port: { name: http } } }
          - path: /api/v1/sessions/[^/]+/(samples|end)
            pathType: ImplementationSpecific
            backend: { service: { name: ictus-push, port: { name: http } } }
          - path: /
            pathType: Prefix
            backend: { service: { name: ictus-gateway, port: { name: http } } }
