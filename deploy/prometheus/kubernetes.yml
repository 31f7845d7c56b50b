# For a Prometheus in the namespace of kubernetes/ictus.yaml. Looking pods up by DNS needs no rights in the cluster.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: ictus
    authorization:
      credentials_file: /run/secrets/prometheus-token
    dns_sd_configs:
      - { names: [ictus-metrics], type: A, port: 8080, refresh_interval: 5s }
