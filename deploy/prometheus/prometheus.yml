global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: ictus
    authorization:
      credentials_file: /run/secrets/prometheus-token
    static_configs:
      - targets: ["stream-processor:8080", "model-server:8080", "gateway:8080"]
