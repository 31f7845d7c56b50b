apiVersion: 1
providers:
  - { name: Ictus, type: file, options: { path: /etc/grafana/dashboards } }
