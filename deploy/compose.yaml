# Kafka, each role, Prometheus and Grafana on one machine. docs/deployment.md has the steps.
name: ictus

# A folder, because a mounted file keeps its old content when `ictus token` or an editor replaces it.
x-tokens: &tokens
  type: bind
  source: ./secrets/tokens
  target: /run/secrets/ictus
  read_only: true
  bind: { create_host_path: false }

x-role: &role
  image: ictus
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on: [kafka]
  environment:
    ICTUS_SERVE_BOOTSTRAP: kafka:19092
    ICTUS_SERVE_DATA_DIR: /var/lib/ictus
    ICTUS_SERVE_HOST: 0.0.0.0
    ICTUS_SERVE_PORT: 8080
    ICTUS_SERVE_TOKENS: /run/secrets/ictus/tokens.txt
    ICTUS_SERVE_KEEP_EEG: 1d
    ICTUS_SERVE_KEEP_ALERTS: 365d

services:
  kafka:
    # Not 4.3 or 4.4: docs/faults.md says why.
    image: apache/kafka:4.2.2
    restart: unless-stopped
    ports: ["127.0.0.1:9092:29092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: INNER://kafka:19092,CONTROLLER://kafka:19093,OUTER://kafka:29092
      KAFKA_ADVERTISED_LISTENERS: INNER://kafka:19092,OUTER://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INNER:PLAINTEXT,CONTROLLER:PLAINTEXT,OUTER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INNER
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: 1
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      # These three shorten the pause after a crash.
      KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: 1000
      KAFKA_BROKER_SESSION_TIMEOUT_MS: 3000
      KAFKA_BROKER_HEARTBEAT_INTERVAL_MS: 500

  stream-processor:
    <<: *role
    command: [serve, --roles, stream-processor]
    volumes: [*tokens]

  model-server:
    <<: *role
    command: [serve, --roles, model-server]
    volumes: [*tokens, "model-server:/var/lib/ictus"]

  gateway:
    <<: *role
    command: [serve, --roles, gateway]
    ports: ["127.0.0.1:8080:8080"]
    volumes: [*tokens, "gateway:/var/lib/ictus"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    secrets: [prometheus-token]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/ictus.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/ictus.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/ictus.json:ro

secrets:
  prometheus-token: { file: secrets/prometheus-token }

volumes:
  kafka:
  model-server:
  gateway:
  prometheus:
