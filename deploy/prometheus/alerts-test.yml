# promtool test rules alerts-test.yml
rule_files: [alerts.yml]
evaluation_interval: 5s
tests:
  - name: a healthy ward raises nothing, and a stall and a backlog each raise their own
    interval: 1m
    input_series:
      - { series: 'ictus_stage_up{stage="scoring"}', values: "1x9 0x10" }
      - { series: 'ictus_lag_records{stage="scoring"}', values: "300x9 6000+12000x10" }
      - { series: 'ictus_windows_scored_total{origin="LIVE"}', values: "0+12000x9 108000x10" }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 9m, exp_samples: [] }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples:
          - { labels: '{alertname="IctusStageStalled"}', value: 1 }
          - { labels: '{alertname="IctusLagging"}', value: 1 }
  - name: silence is an alert
    interval: 1m
    input_series:
      - { series: 'up{job="ictus", instance="gateway:8080"}', values: "0x5" }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - { labels: '{alertname="IctusUnwatched"}', value: 1 }
          - { labels: '{alertname="IctusProcessDown"}', value: 1 }
  - name: one unreadable record or dead letter is an alert for ten minutes
    interval: 1m
    input_series:
      - { series: ictus_unreadable_records_total, values: "0x4 1x25" }
      - { series: 'ictus_dead_letters_total{topic="eeg.chunks"}', values: "0x19 1x10" }
    promql_expr_test:
      - { expr: 'ALERTS{alertname="IctusRecordsSkipped"}', eval_time: 4m, exp_samples: [] }
      - { expr: 'count(ALERTS{alertname="IctusRecordsSkipped"})', eval_time: 6m, exp_samples: [{ labels: "{}", value: 1 }] }
      - { expr: 'ALERTS{alertname="IctusRecordsSkipped"}', eval_time: 18m, exp_samples: [] }
      - { expr: 'count(ALERTS{alertname="IctusRecordsSkipped"})', eval_time: 21m, exp_samples: [{ labels: "{}", value: 1 }] }
  - name: only the server that falls back to its CPU is an alert, until it has its GPU again
    interval: 1m
    input_series:
      - { series: 'ictus_gpu_fallbacks{instance="a:8080"}', values: "0x4 2x4 0x5" }
      - { series: 'ictus_gpu_fallbacks{instance="b:8080"}', values: "0x15" }
    alert_rule_test:
      - { alertname: IctusGpuUnused, eval_time: 4m, exp_alerts: [] }
      - alertname: IctusGpuUnused
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: warning, instance: "a:8080" }
            exp_annotations:
              summary: a:8080 scores on its CPU, though it was meant to use a GPU. /health says why.
      - { alertname: IctusGpuUnused, eval_time: 11m, exp_alerts: [] }
