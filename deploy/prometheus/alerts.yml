# Faults of the service, for its operators. Seizure alerts do not pass through Prometheus.
groups:
  - name: ictus
    rules:
      - alert: IctusStageStalled
        expr: max by (stage) (ictus_stage_up) == 0
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: "The {{ $labels.stage }} stage is absent, stalled or behind. Seizures may go unnoticed."
      - alert: IctusUnwatched
        expr: absent(ictus_stage_up)
        for: 15s
        labels: { severity: critical }
        annotations:
          summary: No gateway reports on the pipeline.
      - alert: IctusRecordsSkipped
        expr: increase(ictus_unreadable_records_total[10m]) > 0 or increase(ictus_dead_letters_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: Records could not be used, so EEG or alerts may be missing. The logs say why.
      - alert: IctusSeizureEegNotKept
        expr: increase(ictus_seizure_eeg_failures_total[2m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The EEG round seizures is not being copied, and will expire with the raw EEG. The gateway's log says why.
      - alert: IctusProcessDown
        expr: up{job="ictus"} == 0
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: IctusLagging
        expr: max by (stage) (ictus_lag_records) > 1000 + 5 * scalar(max(sum by (instance) (rate(ictus_windows_scored_total[5m]))) or vector(0))
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Over five seconds of work wait for the {{ $labels.stage }} stage."
      - alert: IctusSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(ictus_latency_seconds_bucket{stage="chunk-to-gateway"}[2m]))) > 1
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Live beds are scored over a second late.
      - alert: IctusDiskLow
        expr: ictus_disk_free_bytes < 1e9 or predict_linear(ictus_disk_free_bytes[30m], 6 * 3600) < 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The data folder of {{ $labels.instance }} is running out of room."
      - alert: IctusModelRefused
        expr: ictus_models_refused > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has refused a model, and goes on with an earlier one."
      - alert: IctusGpuUnused
        expr: ictus_gpu_fallbacks > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} scores on its CPU, though it was meant to use a GPU. /health says why."
