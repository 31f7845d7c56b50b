asyncapi: 3.0.0
info:
  title: Ictus alerts
  version: "1"
  description: Research software, not a medical device.
servers:
  embedded:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The broker that `ictus serve` starts unless it is given a cluster.
channels:
  alerts:
    address: eeg.alerts
    description: |
      Each alert is RAISED once, UPDATED any number of times and CLEARED once, in order for each bed.
      Read with isolation.level=read_committed, or you may see steps that were rolled back.
      Page no one unless session.origin is LIVE.
    bindings:
      kafka:
        partitions: 4
        topicConfiguration:
          cleanup.policy: [delete]
          retention.ms: 31536000000
    messages:
      alert:
        name: Alert
        contentType: avro/binary
        description: |
          Avro's single-object encoding: the bytes C3 01, the writer schema's CRC-64-AVRO
          fingerprint in 8 little-endian bytes, then the record. There is no schema registry.
        bindings:
          kafka:
            key: { type: string, description: "The bed, in UTF-8." }
        payload:
          schemaFormat: application/vnd.apache.avro+json;version=1.9.0
          schema:
            $ref: ./alert.avsc
operations:
  publishAlerts:
    action: send
    channel:
      $ref: "#/channels/alerts"
