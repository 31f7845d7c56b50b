openapi: 3.1.0
info:
  title: Ictus gateway
  version: "1"
  description: |
    Research software, not a medical device. Later releases may add fields and routes.
    Times called seconds count from the start of a session. Each operation's x-roles lists the
    tokens that may call it; a service on loopback without tokens allows everything.
servers:
  - url: /
security:
  - token: []
paths:
  /health:
    get:
      summary: Whether seizures would be noticed now. Without a token, only the status is given.
      security: [{}, { token: [] }]
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "503": { $ref: "#/components/responses/Health" }
  /health/ready:
    get:
      summary: Whether the parts in this process are ready, whatever has become of the others.
      security: [{}, { token: [] }]
      responses:
        "200": { $ref: "#/components/responses/Health" }
        "503": { $ref: "#/components/responses/Health" }
  /metrics:
    get:
      summary: Prometheus metrics.
      x-roles: [viewer, clinician, admin]
      responses:
        "200": { description: The text format., content: { text/plain: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/me:
    get:
      summary: The caller's name and role. The name is null where there are no tokens.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The caller.
          content:
            application/json:
              schema:
                type: object
                required: [name, role]
                properties:
                  name: { type: [string, "null"] }
                  role: { enum: [viewer, clinician, admin] }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds:
    get:
      summary: Every bed, worst first.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The beds.
          content:
            application/json:
              schema:
                type: object
                required: [beds]
                properties:
                  beds: { type: array, items: { $ref: "#/components/schemas/Bed" } }
                  awaiting:
                    description: Patients whose bed has had no EEG since they came to it.
                    type: array
                    items: { $ref: "#/components/schemas/Stay" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}:
    parameters: [$ref: "#/components/parameters/bed"]
    get:
      summary: One bed.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The bed.
          content: { application/json: { schema: { $ref: "#/components/schemas/Bed" } } }
        default: { $ref: "#/components/responses/Refusal" }
    delete:
      summary: Take a bed off the page. 409 if it has a patient, EEG or an unacknowledged seizure.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/by"
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/model:
    parameters: [$ref: "#/components/parameters/bed"]
    get:
      summary: The bed's detector.
      x-roles: [viewer, clinician, admin]
      responses:
        "200": { $ref: "#/components/responses/Model" }
        default: { $ref: "#/components/responses/Refusal" }
    put:
      summary: Give the bed one of the loaded detectors. The model servers follow a moment after the answer.
      x-roles: [admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [model]
              properties:
                model: { type: string }
                by: { $ref: "#/components/schemas/By" }
      responses:
        "200": { $ref: "#/components/responses/Model" }
        default: { $ref: "#/components/responses/Refusal" }
    delete:
      summary: Go back to the detector that the service was started with.
      x-roles: [admin]
      responses:
        "200": { $ref: "#/components/responses/Model" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/replays:
    parameters: [$ref: "#/components/parameters/bed"]
    post:
      summary: Upload a recording of up to 2 GB and replay it. One with side files comes as a zip. A monitored bed refuses.
      x-roles: [source, clinician, admin]
      parameters:
        - name: speed
          in: query
          schema: { default: 1, oneOf: [{ type: integer, minimum: 1, maximum: 1000 }, const: max] }
        - {
            name: unit,
            in: query,
            description: In place of the file's.,
            schema: { enum: [V, mV, uV, nV] },
          }
        - {
            name: rate,
            in: query,
            description: "In Hz, for a table or XDF.",
            schema: { type: number },
          }
        - {
            name: channelMap,
            in: query,
            description: "Renames channels, as in 1=C3,2=P3.",
            schema: { type: string },
          }
        - {
            name: stream,
            in: query,
            description: Which stream of an XDF file.,
            schema: { type: string },
          }
      requestBody: { required: true, content: { application/octet-stream: {} } }
      responses:
        "202":
          description: The replay has begun.
          content:
            application/json:
              schema:
                type: object
                required: [bed, session, durationSeconds, warnings]
                properties:
                  bed: { type: string }
                  session: { type: string }
                  durationSeconds: { type: number }
                  warnings: { $ref: "#/components/schemas/Texts" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/sessions:
    parameters: [$ref: "#/components/parameters/bed"]
    post:
      summary: Open a live session to push samples to. 409 if the bed has a live source.
      x-roles: [source, clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [channels, rateHz]
              properties:
                channels:
                  {
                    description: Labels. Those that are not EEG are left out.,
                    $ref: "#/components/schemas/Texts",
                  }
                rateHz: { description: The nominal rate., type: number }
                unit: { enum: [V, mV, uV, nV], default: uV }
                burstSeconds:
                  {
                    description: How much signal each message holds.,
                    type: number,
                    default: 1,
                    maximum: 300,
                  }
                simulated: { type: boolean, default: false }
      responses:
        "201": { $ref: "#/components/responses/Acknowledgement" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/samples:
    parameters: [$ref: "#/components/parameters/session"]
    description: Also a WebSocket, whose messages and replies are those of POST. A refusal there has a status field.
    post:
      summary: Push up to 2 MB of samples. Repeats are dropped. 409 if some are skipped; 404 if the session has ended or is on another gateway.
      x-roles: [source, clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [firstSample, samples]
              properties:
                firstSample:
                  {
                    description: "The sequence number: the first sample's index, from 0.",
                    type: integer,
                  }
                samples:
                  {
                    description: "By time, then channel.",
                    type: array,
                    items: { type: array, items: { type: number } },
                  }
                gap:
                  {
                    description: The samples before these are lost for good.,
                    type: boolean,
                    default: false,
                  }
      responses:
        "200": { $ref: "#/components/responses/Acknowledgement" }
        default: { $ref: "#/components/responses/Refusal" }
    delete:
      summary: End the session and free its bed.
      x-roles: [source, clinician, admin]
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts:
    get:
      summary: Alerts, newest first, each once and as it stands now.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/beds"
        - $ref: "#/components/parameters/kinds"
        - $ref: "#/components/parameters/origins"
        - $ref: "#/components/parameters/limit"
        - { name: session, in: query, schema: { type: string } }
        - { name: open, in: query, schema: { type: boolean } }
        - { name: acknowledged, in: query, schema: { type: boolean } }
        - {
            name: since,
            in: query,
            description: Raised at or after.,
            schema: { $ref: "#/components/schemas/Time" },
          }
        - {
            name: until,
            in: query,
            description: Raised before.,
            schema: { $ref: "#/components/schemas/Time" },
          }
        - {
            name: cursor,
            in: query,
            description: The previous page's next.,
            schema: { type: string },
          }
      responses:
        "200":
          description: A page. On the last one, next is null.
          content:
            application/json:
              schema:
                type: object
                required: [alerts, next]
                properties:
                  alerts: { type: array, items: { $ref: "#/components/schemas/Incident" } }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts/stream:
    get:
      summary: Server-sent events. Each is unnamed, and its data is one step of an Alert.
      description: >-
        An event named gap tells a client that has resumed or fallen behind that the steps between
        two ids, its data's "from" and "to", are now only in Kafka.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/beds"
        - $ref: "#/components/parameters/kinds"
        - $ref: "#/components/parameters/origins"
        - {
            name: Last-Event-ID,
            in: header,
            description: Resume after this id. Without one the stream starts now.,
            schema: { type: string },
          }
        - {
            name: after,
            in: query,
            description: The same where no header can be set. 0 is the beginning.,
            schema: { type: string },
          }
      responses:
        "200": { description: The stream., content: { text/event-stream: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts/{alert}:
    parameters: [$ref: "#/components/parameters/alert"]
    get:
      summary: One alert.
      x-roles: [viewer, clinician, admin]
      responses:
        "200": { $ref: "#/components/responses/Incident" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts/{alert}/eeg:
    parameters: [$ref: "#/components/parameters/alert"]
    get:
      summary: The EEG around an alert's onset. 410 once it has expired.
      x-roles: [viewer, clinician, admin]
      parameters:
        - {
            name: before,
            in: query,
            schema: { type: integer, default: 10, minimum: 0, maximum: 60 },
          }
        - {
            name: after,
            in: query,
            schema: { type: integer, default: 20, minimum: 1, maximum: 60 },
          }
      responses:
        "200": { $ref: "#/components/responses/Eeg" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts/{alert}/acknowledgement:
    parameters: [$ref: "#/components/parameters/alert"]
    post:
      summary: Acknowledge an alert. The first acknowledgement counts.
      x-roles: [clinician, admin]
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Remark" } } }
      responses:
        "200": { $ref: "#/components/responses/Incident" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/alerts/{alert}/review:
    parameters: [$ref: "#/components/parameters/alert"]
    put:
      summary: Mark an alert true or false, which also acknowledges it. A true ICTAL one may get both of its times corrected.
      x-roles: [clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [$ref: "#/components/schemas/Remark", $ref: "#/components/schemas/Times"]
              required: [verdict]
              properties:
                verdict: { type: boolean }
      responses:
        "200": { $ref: "#/components/responses/Incident" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions:
    get:
      summary: Sessions, newest first.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/beds"
        - $ref: "#/components/parameters/limit"
        - { name: offset, in: query, schema: { type: integer, minimum: 0 } }
      responses:
        "200":
          description: The sessions.
          content:
            application/json:
              schema:
                type: object
                required: [sessions]
                properties:
                  sessions: { type: array, items: { $ref: "#/components/schemas/Session" } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: One session, with its missed seizures.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The session.
          content:
            application/json:
              schema:
                allOf: [$ref: "#/components/schemas/Session"]
                required: [missedSeizures]
                properties:
                  missedSeizures: { type: array, items: { $ref: "#/components/schemas/Missed" } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/eeg:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: Up to 120 s of EEG; by default the latest 10.
      x-roles: [viewer, clinician, admin]
      parameters: [$ref: "#/components/parameters/from", $ref: "#/components/parameters/to"]
      responses:
        "200": { $ref: "#/components/responses/Eeg" }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/scores:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: Up to 3,600 s of unsmoothed scores; by default the latest 600.
      x-roles: [viewer, clinician, admin]
      parameters: [$ref: "#/components/parameters/from", $ref: "#/components/parameters/to"]
      responses:
        "200":
          description: One for each second that was scored.
          content:
            application/json:
              schema:
                type: object
                required: [scores]
                properties:
                  scores:
                    type: array
                    items:
                      allOf: [$ref: "#/components/schemas/Score"]
                      required: [endSecond]
                      properties:
                        endSecond: { type: integer }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/frames:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: What the networks were shown of one window. The list is empty if that is not stored.
      x-roles: [viewer, clinician, admin]
      parameters:
        - {
            name: at,
            in: query,
            description: Where the window ends; by default the latest.,
            schema: { type: integer },
          }
      responses:
        "200":
          description: The frames.
          content:
            application/json:
              schema:
                type: object
                required: [endSecond, frames]
                properties:
                  endSecond: { type: integer }
                  frames:
                    type: array
                    items:
                      type: object
                      required: [id, shape, values]
                      properties:
                        id: { type: string, examples: [mas-3s, mrp-10s-160] }
                        shape:
                          {
                            description: "Planes, rows and columns.",
                            type: array,
                            items: { type: integer },
                          }
                        values: { type: array, items: { type: number } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/export:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: The session as BIDS, with EDF+ and SzCORE events. 410 once its EEG has expired.
      x-roles: [clinician, admin]
      parameters:
        - {
            name: subject,
            in: query,
            description: By default made from the bed's name.,
            schema: { type: string, pattern: "^[A-Za-z0-9]{1,64}$" },
          }
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/by"
      responses:
        "200": { description: A zip file., content: { application/zip: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/end:
    parameters: [$ref: "#/components/parameters/session"]
    post:
      summary: Stop an uploaded replay, or end a session whose source is silent. It reopens if that source sends again.
      x-roles: [clinician, admin]
      responses:
        "204": { description: It is ending. }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/missed-seizures:
    parameters: [$ref: "#/components/parameters/session"]
    post:
      summary: Add a seizure that raised no alert.
      x-roles: [clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [$ref: "#/components/schemas/Remark", $ref: "#/components/schemas/Times"]
              required: [onsetSeconds, endSeconds]
      responses:
        "201":
          description: The seizure.
          content: { application/json: { schema: { $ref: "#/components/schemas/Missed" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/missed-seizures/{seizure}:
    parameters:
      - $ref: "#/components/parameters/session"
      - { name: seizure, in: path, required: true, schema: { type: string } }
    delete:
      summary: Take a missed seizure back.
      x-roles: [clinician, admin]
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/stay:
    parameters: [$ref: "#/components/parameters/bed"]
    post:
      summary: Admit a patient to the bed. 409 if the bed is taken, or the patient is in another.
      x-roles: [clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [patient]
              properties:
                patient:
                  {
                    description: A code and never a name.,
                    type: string,
                    minLength: 1,
                    maxLength: 64,
                  }
                by: { $ref: "#/components/schemas/By" }
      responses:
        "201":
          description: The stay.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stay" } } }
        default: { $ref: "#/components/responses/Refusal" }
    get:
      summary: The stay of the bed's patient. 404 if it has none.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The stay.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stay" } } }
        default: { $ref: "#/components/responses/Refusal" }
    delete:
      summary: Discharge the bed's patient. EEG that still arrives is monitored all the same.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/by"
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/stay/move:
    parameters: [$ref: "#/components/parameters/bed"]
    post:
      summary: Move the bed's patient to another bed. 409 if that is taken.
      x-roles: [clinician, admin]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [bed]
              properties:
                bed: { type: string }
                by: { $ref: "#/components/schemas/By" }
      responses:
        "200":
          description: The stay.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stay" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/stays:
    get:
      summary: Stays, newest first.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/beds"
        - $ref: "#/components/parameters/limit"
        - { name: patient, in: query, schema: { type: string } }
        - { name: open, in: query, schema: { type: boolean } }
      responses:
        "200":
          description: The stays.
          content:
            application/json:
              schema:
                type: object
                required: [stays]
                properties:
                  stays: { type: array, items: { $ref: "#/components/schemas/Stay" } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/stays/{stay}:
    parameters: [$ref: "#/components/parameters/stay"]
    get:
      summary: One stay.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The stay.
          content: { application/json: { schema: { $ref: "#/components/schemas/Stay" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/audit:
    get:
      summary: Who admitted, moved, discharged, exported or reviewed, newest first.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/beds"
        - $ref: "#/components/parameters/limit"
        - { name: stay, in: query, schema: { type: string } }
      responses:
        "200":
          description: The entries.
          content:
            application/json:
              schema:
                type: object
                required: [entries]
                properties:
                  entries: { type: array, items: { $ref: "#/components/schemas/AuditEntry" } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/trends:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: The trends of a session, in its own seconds. By default all of it.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/last"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/measures"
      responses:
        "200":
          description: The trends.
          content: { application/json: { schema: { $ref: "#/components/schemas/Trends" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/report:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: A report on a session, in its own seconds. By default all of it.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/zone"
        - $ref: "#/components/parameters/by"
      responses:
        "200": { description: One self-contained page., content: { text/html: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/trends:
    parameters: [$ref: "#/components/parameters/bed"]
    get:
      summary: The trends of the bed's present occupant, in seconds since 1970. By default all of it.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/last"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/measures"
      responses:
        "200":
          description: The trends.
          content: { application/json: { schema: { $ref: "#/components/schemas/Trends" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/beds/{bed}/report:
    parameters: [$ref: "#/components/parameters/bed"]
    get:
      summary: A report on the bed's present occupant, in seconds since 1970. By default all of it.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/zone"
        - $ref: "#/components/parameters/by"
      responses:
        "200": { description: One self-contained page., content: { text/html: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/stays/{stay}/trends:
    parameters: [$ref: "#/components/parameters/stay"]
    get:
      summary: The trends of a stay, in seconds since 1970. By default all of it.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/last"
        - $ref: "#/components/parameters/columns"
        - $ref: "#/components/parameters/measures"
      responses:
        "200":
          description: The trends.
          content: { application/json: { schema: { $ref: "#/components/schemas/Trends" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/stays/{stay}/report:
    parameters: [$ref: "#/components/parameters/stay"]
    get:
      summary: A report on a stay, in seconds since 1970. By default all of it.
      x-roles: [clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/zone"
        - $ref: "#/components/parameters/by"
      responses:
        "200": { description: One self-contained page., content: { text/html: {} } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/traces:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: Up to 60 s of signal for reading; by default the latest 10. The models never see these filters.
      x-roles: [viewer, clinician, admin]
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - { name: montage, in: query, schema: { $ref: "#/components/schemas/Montage" } }
        - {
            name: lowHz,
            in: query,
            description: The low filter; 0 for none.,
            schema: { type: number, default: 1 },
          }
        - {
            name: highHz,
            in: query,
            description: The high filter; 0 for none.,
            schema: { type: number, default: 70 },
          }
        - {
            name: notchHz,
            in: query,
            description: 0 for none.,
            schema: { enum: [0, 50, 60], default: 0 },
          }
      responses:
        "200":
          description: The traces.
          content: { application/json: { schema: { $ref: "#/components/schemas/Traces" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/sessions/{session}/annotations:
    parameters: [$ref: "#/components/parameters/session"]
    get:
      summary: The recording's own start and annotations.
      x-roles: [viewer, clinician, admin]
      responses:
        "200":
          description: The annotations, in order of onset.
          content: { application/json: { schema: { $ref: "#/components/schemas/Annotations" } } }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/webhooks:
    get:
      summary: Every webhook, with the state of its deliveries.
      x-roles: [admin]
      responses:
        "200":
          description: The webhooks.
          content:
            application/json:
              schema:
                type: object
                required: [webhooks]
                properties:
                  webhooks: { type: array, items: { $ref: "#/components/schemas/Webhook" } }
        default: { $ref: "#/components/responses/Refusal" }
    post:
      summary: Subscribe a URL on the allow-list to alerts from now on.
      x-roles: [admin]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Subscription" } } }
      responses:
        "201":
          description: The webhook. Its secret is shown only here.
          content:
            application/json:
              schema:
                allOf: [$ref: "#/components/schemas/Webhook"]
                required: [secret]
                properties:
                  secret: { type: string, pattern: ^whsec_ }
        default: { $ref: "#/components/responses/Refusal" }
  /api/v1/webhooks/{webhook}:
    parameters:
      - { name: webhook, in: path, required: true, schema: { type: string } }
    get:
      summary: One webhook.
      x-roles: [admin]
      responses:
        "200":
          description: The webhook.
          content: { application/json: { schema: { $ref: "#/components/schemas/Webhook" } } }
        default: { $ref: "#/components/responses/Refusal" }
    delete:
      summary: Unsubscribe, dropping what has not been delivered.
      x-roles: [admin]
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Refusal" }
webhooks:
  alert:
    post:
      summary: One step of an alert, signed as Standard Webhooks describes. It may come twice.
      parameters:
        - { name: webhook-id, in: header, required: true, schema: { type: string } }
        - { name: webhook-timestamp, in: header, required: true, schema: { type: integer } }
        - { name: webhook-signature, in: header, required: true, schema: { type: string } }
      requestBody:
        content:
          { application/cloudevents+json: { schema: { $ref: "#/components/schemas/CloudEvent" } } }
      responses:
        2XX: { description: "Accepted. Anything else, or no answer in 10 s, is tried again." }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    bed: { name: bed, in: path, required: true, schema: { type: string } }
    alert: { name: alert, in: path, required: true, schema: { type: string } }
    session: { name: session, in: path, required: true, schema: { type: string } }
    stay: { name: stay, in: path, required: true, schema: { type: string } }
    by: { name: by, in: query, schema: { $ref: "#/components/schemas/By" } }
    zone:
      {
        name: zone,
        in: query,
        description: "For clock times, such as Europe/Rome. By default the gateway's.",
        schema: { type: string },
      }
    last:
      {
        name: last,
        in: query,
        description: "Instead of from: this many seconds before the end, rounded to whole columns.",
        schema: { type: integer, minimum: 1 },
      }
    columns:
      {
        name: columns,
        in: query,
        description: At most this many.,
        schema: { type: integer, default: 1000, minimum: 1, maximum: 4000 },
      }
    measures:
      {
        name: measures,
        in: query,
        description: With brief there is no spectrogram or rhythmicity. With none the other series are all null too.,
        schema: { enum: [all, brief, none], default: all },
      }
    beds: { name: bed, in: query, schema: { $ref: "#/components/schemas/Texts" } }
    kinds:
      {
        name: kind,
        in: query,
        schema: { type: array, items: { $ref: "#/components/schemas/Kind" } },
      }
    origins:
      {
        name: origin,
        in: query,
        schema: { type: array, items: { $ref: "#/components/schemas/Origin" } },
      }
    limit:
      { name: limit, in: query, schema: { type: integer, default: 100, minimum: 1, maximum: 1000 } }
    from: { name: from, in: query, description: In seconds., schema: { type: integer, minimum: 0 } }
    to: { name: to, in: query, description: In seconds., schema: { type: integer, minimum: 0 } }
  responses:
    Refusal:
      description: 400 bad input, 401 no token, 403 not allowed, 404 unknown, 409 conflict, 410 expired, 413 too large, 429 too many requests, 503 try again.
      content:
        application/json:
          schema: { type: object, required: [error], properties: { error: { type: string } } }
    Incident:
      description: The alert as it stands now.
      content: { application/json: { schema: { $ref: "#/components/schemas/Incident" } } }
    Acknowledgement:
      description: Every sample before nextSample is in the gateway's spool or in Kafka.
      content:
        application/json:
          schema:
            type: object
            required: [session, nextSample, warnings]
            properties:
              session: { type: string }
              nextSample: { type: integer }
              warnings: { $ref: "#/components/schemas/Texts" }
    Health:
      description: 200 with UP, or 503 with DOWN.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: { enum: [UP, DOWN] }
              problems: { $ref: "#/components/schemas/Texts" }
              stages:
                {
                  description: Whether each part of this process is ready.,
                  type: object,
                  additionalProperties: { type: boolean },
                }
              pipeline:
                description: From a gateway. Each stage, in whatever process it runs.
                type: object
                additionalProperties:
                  type: object
                  required: [state, lag]
                  properties:
                    state: { enum: [RUNNING, BEHIND, STALLED, ABSENT, UNKNOWN] }
                    lag: { description: Offsets that wait., type: integer }
              model: { description: From a model server., type: string }
              provider: { enum: [TENSORRT, CUDA, CPU] }
              prediction: { type: string }
              refusedModels: { $ref: "#/components/schemas/Texts" }
              gpuFallbacks: { $ref: "#/components/schemas/Texts" }
    Model:
      description: The bed's detector, and those that it can be given.
      content:
        application/json:
          schema:
            type: object
            required: [model, available, assignment]
            properties:
              model: { type: string }
              available: { $ref: "#/components/schemas/Texts" }
              assignment:
                type: [object, "null"]
                required: [model, by, at]
                properties:
                  {
                    model: { type: string },
                    by: { type: string },
                    at: { $ref: "#/components/schemas/Time" },
                  }
    Eeg:
      description: Derivations, filtered as for the models. Seconds that are not stored are left out.
      content:
        application/json:
          schema:
            type: object
            required: [origin, rateHz, derivations, epochs]
            properties:
              origin: { $ref: "#/components/schemas/Origin" }
              rateHz: { type: integer }
              derivations: { $ref: "#/components/schemas/Texts" }
              channels: { description: The alert's., $ref: "#/components/schemas/Texts" }
              epochs:
                type: array
                items:
                  type: object
                  required: [second, microvolts]
                  properties:
                    second: { description: Where it starts., type: integer }
                    microvolts:
                      {
                        description: "By derivation, then sample.",
                        type: array,
                        items: { type: array, items: { type: number } },
                      }
  schemas:
    Texts: { type: array, items: { type: string } }
    Time: { type: string, format: date-time }
    Kind: { enum: [ICTAL, PREICTAL, STATUS_EPILEPTICUS, NO_SIGNAL, POOR_SIGNAL] }
    Origin: { enum: [LIVE, REPLAY, SIMULATED] }
    Faults:
      {
        description: By channel.,
        type: object,
        additionalProperties: { enum: [FLAT, RAILED, NOISY] },
      }
    By:
      {
        description: "Who does it. With a token, the token's name is stored instead.",
        type: string,
        maxLength: 64,
        default: anonymous,
      }
    Remark:
      type: object
      properties:
        by: { $ref: "#/components/schemas/By" }
        note: { type: string, maxLength: 2000 }
    Times:
      type: object
      properties: { onsetSeconds: { type: number }, endSeconds: { type: number } }
    Review:
      allOf: [$ref: "#/components/schemas/Remark", $ref: "#/components/schemas/Times"]
      required: [by, at, note]
      properties:
        at: { $ref: "#/components/schemas/Time" }
    Missed:
      allOf: [$ref: "#/components/schemas/Review"]
      required: [id, onsetSeconds, endSeconds]
      properties:
        id: { type: string }
    Alert:
      type: object
      required:
        [
          id,
          bed,
          session,
          origin,
          kind,
          phase,
          priority,
          onsetSeconds,
          atSeconds,
          confidence,
          channels,
          model,
          time,
        ]
      properties:
        id: { type: string }
        bed: { type: string }
        session: { type: string }
        origin: { $ref: "#/components/schemas/Origin" }
        kind: { $ref: "#/components/schemas/Kind" }
        phase: { enum: [RAISED, UPDATED, CLEARED] }
        priority: { enum: [LOW, MEDIUM, HIGH] }
        onsetSeconds: { type: number }
        atSeconds: { type: number }
        endSeconds: { type: number }
        reason: { enum: [RESOLVED, SESSION_ENDED, SEIZURE, EXPIRED] }
        confidence: { type: number }
        channels: { $ref: "#/components/schemas/Texts" }
        faults: { $ref: "#/components/schemas/Faults" }
        model: { type: string }
        recording: { type: string }
        time: { description: The wall-clock time of this step., $ref: "#/components/schemas/Time" }
        forecast:
          type: object
          required: [horizonSeconds, occurrenceSeconds, refractorySeconds, band]
          properties:
            horizonSeconds: { type: number }
            occurrenceSeconds: { type: number }
            refractorySeconds: { type: number }
            band: { type: [string, "null"] }
    Incident:
      allOf: [$ref: "#/components/schemas/Alert"]
      required: [raisedAt, acknowledgement, review]
      properties:
        raisedAt: { $ref: "#/components/schemas/Time" }
        acknowledgement: { oneOf: [type: "null", $ref: "#/components/schemas/Review"] }
        review:
          oneOf:
            - type: "null"
            - {
                allOf: [$ref: "#/components/schemas/Review"],
                required: [verdict],
                properties: { verdict: { type: boolean } },
              }
    Score:
      type: object
      required: [ictal, preictal]
      properties:
        ictal: { type: number }
        preictal:
          {
            description: "Null where prediction is off, which says nothing about risk.",
            type: [number, "null"],
          }
    Session:
      type: object
      required: [id, bed, origin, openedAt, realTime, ended, seconds]
      properties:
        id: { type: string }
        bed: { type: string }
        origin: { $ref: "#/components/schemas/Origin" }
        openedAt: { $ref: "#/components/schemas/Time" }
        realTime: { description: Whether silence is a fault., type: boolean }
        ended: { type: boolean }
        seconds: { description: Where its latest window ended., type: integer }
        warnings:
          { description: What was odd about an uploaded file., $ref: "#/components/schemas/Texts" }
        failure:
          {
            description: Why an upload that has ended was not played to the end of its file.,
            type: string,
          }
        recording: { type: string }
    Bed:
      type: object
      required: [bed, state, session, latest, burden, trend, alerts]
      properties:
        bed: { type: string }
        state:
          description: Worst first. UNACKNOWLEDGED is a seizure that is over and that no one has acknowledged.
          enum:
            [
              STATUS_EPILEPTICUS,
              SEIZURE,
              UNACKNOWLEDGED,
              NO_SIGNAL,
              PREICTAL,
              POOR_SIGNAL,
              WAITING,
              MONITORING,
              ENDED,
            ]
        earlierAlerts:
          description: The ids of those of its alerts that were an earlier occupant's.
          type: array
          items: { type: string }
        stay: { description: Absent if no patient is admitted., $ref: "#/components/schemas/Stay" }
        session: { $ref: "#/components/schemas/Session" }
        latest:
          description: The session's latest window, however old.
          oneOf:
            - type: "null"
            - allOf: [$ref: "#/components/schemas/Score"]
              properties:
                model: { type: string }
                derivations:
                  description: How many had signal and were scored. Absent if the model does not say.
                  type: integer
                fewDerivations:
                  description: With 12 or fewer, expect more missed seizures and more false alerts.
                  type: boolean
                channels: { type: integer }
                faults: { $ref: "#/components/schemas/Faults" }
        burden:
          description: Seizures in the last hour, less false alerts and with missed ones.
          type: object
          required: [seizures, seconds, share]
          properties:
            { seizures: { type: integer }, seconds: { type: number }, share: { type: number } }
        trend:
          description: The highest score of each 5 s in the last ten minutes, oldest first.
          type: array
          items: { type: [number, "null"] }
        alerts:
          description: Up to 20 that are open, or are seizures that no one has acknowledged.
          type: array
          items: { $ref: "#/components/schemas/Incident" }
    Stay:
      type: object
      required: [id, patient, bed, admittedAt, dischargedAt, beds]
      properties:
        id: { type: string }
        patient: { type: string }
        bed: { description: The present or last one., type: string }
        admittedAt: { $ref: "#/components/schemas/Time" }
        dischargedAt: { type: [string, "null"], format: date-time }
        beds:
          type: array
          items:
            type: object
            required: [bed, from, until]
            properties:
              bed: { type: string }
              from: { $ref: "#/components/schemas/Time" }
              until: { type: [string, "null"], format: date-time }
    AuditEntry:
      type: object
      required: [at, by, action, bed]
      properties:
        at: { $ref: "#/components/schemas/Time" }
        by: { type: string }
        action:
          {
            enum:
              [
                ADMITTED,
                MOVED,
                DISCHARGED,
                REMOVED,
                EXPORTED,
                REPORTED,
                ACKNOWLEDGED,
                TRUE_ALERT,
                FALSE_ALERT,
                MISSED_SEIZURE,
                WITHDRAWN,
              ],
          }
        bed: { type: string }
        stay: { type: string }
        patient: { type: string }
        subject: { description: The id of the alert or missed seizure., type: string }
    Series:
      description: A value for each column, or null where there is none.
      type: array
      items: { type: [number, "null"] }
    Spectra:
      description: For each column a value for each of frequenciesHz, or null where there is none.
      type: array
      items: { type: [array, "null"], items: { type: number } }
    SidedSpectra:
      type: object
      required: [left, right]
      properties:
        left: { $ref: "#/components/schemas/Spectra" }
        right: { $ref: "#/components/schemas/Spectra" }
    Margins:
      type: object
      required: [lower, upper]
      properties:
        lower: { $ref: "#/components/schemas/Series" }
        upper: { $ref: "#/components/schemas/Series" }
    Trends:
      description: Column i starts at fromSeconds + i * stepSeconds.
      type: object
      required:
        [
          fromSeconds,
          toSeconds,
          stepSeconds,
          parts,
          frequenciesHz,
          aeeg,
          suppression,
          asymmetry,
          probability,
        ]
      properties:
        fromSeconds: { type: integer }
        toSeconds: { type: integer }
        stepSeconds: { type: integer }
        complete:
          description: False while the gateway lacks trends that Kafka has, so blanks may yet fill.
          type: boolean
        sided:
          description: False if no derivation lies over one hemisphere. Left and right are then the same.
          type: boolean
        parts:
          description: The stretches of sessions in that span, on its axis. A session's second s lies at offsetSeconds + s.
          type: array
          items:
            type: object
            required: [session, origin, offsetSeconds, fromSeconds, toSeconds]
            properties:
              session: { type: string }
              origin: { $ref: "#/components/schemas/Origin" }
              offsetSeconds: { type: integer }
              fromSeconds: { type: integer }
              toSeconds: { type: integer }
        frequenciesHz: { type: array, items: { type: number } }
        spectrogram:
          { description: "In dB above 1 µV²/Hz.", $ref: "#/components/schemas/SidedSpectra" }
        rhythmicity:
          {
            description: In dB above the broad spectrum.,
            $ref: "#/components/schemas/SidedSpectra",
          }
        aeeg:
          description: In µV.
          type: object
          required: [left, right]
          properties:
            left: { $ref: "#/components/schemas/Margins" }
            right: { $ref: "#/components/schemas/Margins" }
        suppression:
          description: From 0 to 1.
          type: object
          required: [left, right]
          properties:
            left: { $ref: "#/components/schemas/Series" }
            right: { $ref: "#/components/schemas/Series" }
        asymmetry:
          { description: "From -1 (left) to 1 (right).", $ref: "#/components/schemas/Series" }
        probability:
          {
            description: The highest seizure score in the column.,
            $ref: "#/components/schemas/Series",
          }
    Montage:
      description: By default longitudinal, or recorded if the channels do not allow that.
      enum: [longitudinal, transverse, average, recorded]
    Traces:
      type: object
      required: [origin, fromSeconds, toSeconds, montage, montages, traces]
      properties:
        origin: { $ref: "#/components/schemas/Origin" }
        fromSeconds: { type: integer }
        toSeconds: { type: integer }
        montage: { description: The one that is used., $ref: "#/components/schemas/Montage" }
        montages:
          {
            description: Those that the channels allow.,
            type: array,
            items: { $ref: "#/components/schemas/Montage" },
          }
        traces:
          description: From top to bottom. Empty if nothing is stored for that time.
          type: array
          items:
            type: object
            required: [label, kind, group, unit, rateHz, values]
            properties:
              label: { type: string }
              kind: { enum: [EEG, ECG, OTHER] }
              side: { enum: [LEFT, RIGHT, MIDLINE] }
              group: { description: Traces of one chain share it., type: integer }
              unit: { type: string }
              rateHz: { type: number }
              values:
                {
                  description: Value i is at fromSeconds + i / rateHz. Null in a gap.,
                  $ref: "#/components/schemas/Series",
                }
    Annotations:
      type: object
      required: [start, annotations]
      properties:
        start:
          {
            description: "The first sample's date and time on the recorder's clock, with no zone.",
            type: [string, "null"],
          }
        annotations:
          type: array
          items:
            type: object
            required: [onsetSeconds, durationSeconds, text]
            properties:
              onsetSeconds: { type: number }
              durationSeconds: { type: number }
              text: { type: string }
    Subscription:
      type: object
      required: [url]
      properties:
        url: { type: string }
        beds: { description: Empty means all., $ref: "#/components/schemas/Texts" }
        kinds:
          {
            description: Empty means all.,
            type: array,
            items: { $ref: "#/components/schemas/Kind" },
          }
        origins: { default: [LIVE], type: array, items: { $ref: "#/components/schemas/Origin" } }
    Webhook:
      allOf: [$ref: "#/components/schemas/Subscription"]
      required: [id, deliveries]
      properties:
        id: { type: string }
        deliveries:
          description: By bed.
          type: object
          additionalProperties:
            type: object
            required: [delivered, pending, abandoned, attempts]
            properties:
              delivered: { type: integer }
              pending: { type: integer }
              abandoned: { type: integer }
              attempts: { description: How often the next one has failed., type: integer }
              lastError: { type: string }
              failingSince: { $ref: "#/components/schemas/Time" }
              retryAt: { $ref: "#/components/schemas/Time" }
    CloudEvent:
      type: object
      required: [specversion, id, source, type, subject, time, datacontenttype, data]
      properties:
        specversion: { const: "1.0" }
        id: { description: Equal to webhook-id. The same in every attempt., type: string }
        source: { type: string, examples: [/ictus/beds/bed-1] }
        type: { type: string, examples: [io.ictus.alert.ictal.raised] }
        subject: { description: The alert's id., type: string }
        time: { $ref: "#/components/schemas/Time" }
        datacontenttype: { const: application/json }
        data: { $ref: "#/components/schemas/Alert" }
