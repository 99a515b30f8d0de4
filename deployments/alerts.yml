# Example Prometheus rules. They assume a job named "gatebook" that scrapes
# GATEBOOK_METRICS_LISTEN of every node. docs/operators/operations.md explains each failure.
#
# Every node reports the same figures for the log, the relay and the mail, hence max().
groups:
  - name: gatebook
    rules:
      - alert: GatebookNodeDown
        expr: up{job="gatebook"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} does not answer scrapes."

      - alert: GatebookDown
        expr: absent(up{job="gatebook"} == 1)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No node answers scrapes.

      - alert: GatebookDatabaseUnreachable
        expr: gatebook_database_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot reach Postgres, and answers 503."

      - alert: GatebookRelayStopped
        expr: max(gatebook_relay_stopped) == 1
        labels: { severity: critical }
        annotations:
          summary: The log was rewritten, or another database uses the stream. gatebook status says what to do.

      - alert: GatebookClockWrong
        expr: gatebook_clock_wrong == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The clocks of {{ $labels.instance }} and Postgres disagree, so it answers writes with 503."

      - alert: GatebookLogAhead
        expr: max(gatebook_log_ahead_seconds) > 60
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "New events are dated {{ $value | humanizeDuration }} in the future."

      - alert: GatebookRequestsFailing
        expr: sum(rate(gatebook_http_requests_total{status=~"5.."}[5m])) / sum(rate(gatebook_http_requests_total[5m])) > 0.01
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests get a 5xx."

      - alert: GatebookReadsSlow
        expr: >-
          histogram_quantile(0.99, sum by (le) (rate(gatebook_http_request_duration_seconds_bucket{route=~"/api/v1/auth/(me|verify)"}[5m]))) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "One in a hundred calls of /me and /verify takes over {{ $value | humanizeDuration }}."

      - alert: GatebookHashQueueLong
        # The queue has 64 places for each core.
        expr: avg_over_time(gatebook_hash_queue_waiting[5m]) / go_sched_gomaxprocs_threads > 32
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Passwords queue on {{ $labels.instance }}: add cores, or look for an attack."

      - alert: GatebookRelayBehind
        expr: max(gatebook_relay_lag_seconds) > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "An event has waited {{ $value | humanizeDuration }} for NATS."

      - alert: GatebookMailBehind
        # A sign-in link lasts 15 minutes.
        expr: max(gatebook_mail_lag_seconds) > 300
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "A mail has waited {{ $value | humanizeDuration }} for the SMTP server."

      - alert: GatebookMailFailing
        expr: max(delta(gatebook_mail_failed[30m])) > 5
        labels: { severity: warning }
        annotations:
          summary: Mail is being given up on. `gatebook status` says why.

      - alert: GatebookWebhookBehind
        # An organisation's endpoints are its admins' to mend, so they raise no alert.
        expr: max(gatebook_webhook_lag_seconds{owner="operator"}) > 300
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "An event has waited {{ $value | humanizeDuration }} for one of your webhooks. GET /api/v1/admin/webhooks says why."

      - alert: GatebookWebhookStopped
        expr: max(gatebook_webhook_stopped{owner="operator"}) > 0
        labels: { severity: critical }
        annotations:
          summary: One of your webhooks was paused, and gets nothing until you resume it.

      - alert: GatebookDatabaseRestored
        expr: max(changes(gatebook_log_epoch[1h])) > 0
        labels: { severity: critical }
        annotations:
          summary: The log began a new epoch. Without a restore, Postgres has failed over and lost writes.

      - alert: GatebookLedgerStopped
        expr: max(gatebook_ledger_stopped) == 1
        labels: { severity: critical }
        annotations:
          summary: The log contradicts what was signed or published, so no checkpoint is signed. gatebook verify says where.

  # Load this group where the witness runs, out of reach of whoever runs the database. A fork ends the witness,
  # so collect the file witness.prom in its folder with node_exporter. docs/auditors/ledgers.md explains each alert.
  - name: gatebook-witness
    rules:
      - alert: GatebookWitnessFork
        expr: gatebook_witness_fork == 1
        labels: { severity: critical }
        annotations:
          summary: History was rewritten or restored, or the key changed. The witness's folder has both checkpoints.

      - alert: GatebookWitnessRefused
        expr: gatebook_witness_contradicted == 1
        labels: { severity: critical }
        annotations:
          summary: The server refuses to sign, because its log contradicts an earlier checkpoint.

      - alert: GatebookWitnessSilent
        expr: time() - gatebook_witness_last_success_timestamp_seconds > 120 or absent(gatebook_witness_last_success_timestamp_seconds)
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The witness has proved no checkpoint for minutes. Withholding them is one way to hide a fork.
