# Generated from packages/streams/events by `npm run generate`.
asyncapi: 3.0.0
info:
  title: lotstream
  version: "2"
  description: Read with isolation.level=read_committed. A --topic-prefix goes
    before every address.
  license:
    name: MIT
channels:
  pershing.gact.raw:
    address: pershing.gact.raw
    description: Intraday GACT messages, as a bridge from MQ puts them. A value is
      the text of one message.
    messages:
      text:
        contentType: text/plain
        payload:
          type: string
  fx.movements:
    address: fx.movements
    description: The lot engine's only input.
    messages:
      event:
        name: EngineInput
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./fx.movements.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  fx.differences:
    address: fx.differences
    description: What the lot engine emits.
    messages:
      event:
        name: EngineOutput
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./fx.differences.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  gl.entries:
    address: gl.entries
    description: A balanced journal entry in the base currency. Once posted, it
      never changes.
    messages:
      event:
        name: Entry
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./gl.entries.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  gl.lines:
    address: gl.lines
    description: One line of a posted entry, with no array or nested record, for
      sinks that fill a table.
    messages:
      event:
        name: JournalLine
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./gl.lines.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  gl.proofs:
    address: gl.proofs
    description: A balanced journal entry in the base currency. Once posted, it
      never changes.
    messages:
      event:
        name: Entry
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./gl.proofs.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: 3024000000
  gl.runs:
    address: gl.runs
    description: One partition's part of a run. A run is done when all have reported.
    messages:
      event:
        name: RunOutcome
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./gl.runs.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: run id
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  gl.batches:
    address: gl.batches
    description: What the batch processor did with the export of a final run.
    messages:
      event:
        name: BatchOutcome
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./gl.batches.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: run id
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  ingest.files:
    address: ingest.files
    description: What became of a file. A file's latest event is its state.
    messages:
      event:
        name: FileEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./ingest.files.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: file id
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  ledger.rows:
    address: ledger.rows
    description: A row of a ledger CSV, workbook or F0911 export.
    messages:
      event:
        name: LedgerRow
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./ledger.rows.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  bank.statements:
    address: bank.statements
    description: A bank statement, or one of its entries.
    messages:
      event:
        name: StatementRecord
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./bank.statements.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.gact.dead:
    address: pershing.gact.dead
    description: A GACT message that could not be read.
    messages:
      event:
        name: DeadLetter
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.gact.dead.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: message id
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  control.notes:
    address: control.notes
    description: Why a break stands, or a refused file is not needed. It changes no figure.
    messages:
      event:
        name: Note
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./control.notes.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: subject
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  lotstream.set-aside:
    address: lotstream.set-aside
    description: An operator's decision that readers pass over a foreign record.
    messages:
      event:
        name: SetAside
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./lotstream.set-aside.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: topic
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  lotstream.audit:
    address: lotstream.audit
    description: Who did what, when and why. Files and runs say so on their own topics.
    messages:
      event:
        name: AuditEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./lotstream.audit.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: none
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  lotstream.upgrades:
    address: lotstream.upgrades
    description: The log has been brought to later rules.
    messages:
      event:
        name: UpgradeNote
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./lotstream.upgrades.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: none
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.acmm:
    address: pershing.acmm
    description: Asset management accounts opened or changed
    messages:
      event:
        name: AcmmEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.acmm.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.amsi:
    address: pershing.amsi
    description: Standing and periodic instructions to move money
    messages:
      event:
        name: AmsiEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.amsi.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.appx:
    address: pershing.appx
    description: The code lists that other forms refer to
    messages:
      event:
        name: AppxEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.appx.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: record type
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.baam:
    address: pershing.baam
    description: BankLink debits and credits scheduled for the day
    messages:
      event:
        name: BaamEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.baam.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.caps:
    address: pershing.caps
    description: Commissions and payouts by settlement date
    messages:
      event:
        name: CapsEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.caps.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.capt:
    address: pershing.capt
    description: Commissions and payouts by trade date
    messages:
      event:
        name: CaptEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.capt.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.desc:
    address: pershing.desc
    description: Descriptions and prices of the securities held
    messages:
      event:
        name: DescEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.desc.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: CUSIP
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ft60:
    address: pershing.ft60
    description: Open FIFO lots of firm trading accounts, with unrealized profit
    messages:
      event:
        name: Ft60Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ft60.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ft90:
    address: pershing.ft90
    description: Activity of firm trading accounts, month to date
    messages:
      event:
        name: Ft90Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ft90.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.gact:
    address: pershing.gact
    description: Trades and bookkeeping entries, as intraday messages or a nightly file
    messages:
      event:
        name: GactEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.gact.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.gmco:
    address: pershing.gmco
    description: Securities with margin requirements of their own
    messages:
      event:
        name: GmcoEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.gmco.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: CUSIP
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.gmon:
    address: pershing.gmon
    description: Balances of every account, in USD or its equivalent
    messages:
      event:
        name: GmonEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.gmon.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.pswf:
    address: pershing.pswf
    description: Systematic withdrawals of the next four days that lack funds
    messages:
      event:
        name: PswfEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.pswf.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ptd1:
    address: pershing.ptd1
    description: Items received into custody
    messages:
      event:
        name: Ptd1Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ptd1.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ptd3:
    address: pershing.ptd3
    description: Certificates of the items received into custody
    messages:
      event:
        name: Ptd3Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ptd3.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ptld:
    address: pershing.ptld
    description: Realized gains and losses by tax lot, for brokerage accounts
    messages:
      event:
        name: PtldEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ptld.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.ptl1:
    address: pershing.ptl1
    description: Realized gains and losses by tax lot, for bank custody
    messages:
      event:
        name: Ptl1Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.ptl1.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.rdm1:
    address: pershing.rdm1
    description: Items to receive or deliver, before the night cycle (PDQ)
    messages:
      event:
        name: Rdm1Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.rdm1.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.rdm2:
    address: pershing.rdm2
    description: Items to receive or deliver, after the night cycle (PDQ)
    messages:
      event:
        name: Rdm2Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.rdm2.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.setd:
    address: pershing.setd
    description: Changes to the settlement instructions of DVP accounts
    messages:
      event:
        name: SetdEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.setd.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.setf:
    address: pershing.setf
    description: All settlement instructions of DVP accounts
    messages:
      event:
        name: SetfEvent
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.setf.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
  pershing.sta3:
    address: pershing.sta3
    description: Income, gains and fees from statements
    messages:
      event:
        name: Sta3Event
        contentType: application/avro
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./pershing.sta3.avsc
        bindings:
          kafka:
            key:
              type:
                - string
                - "null"
              description: account
            schemaIdLocation: payload
            schemaIdPayloadEncoding: confluent
            schemaLookupStrategy: TopicNameStrategy
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy:
            - delete
          retention.ms: -1
operations:
  receive.pershing.gact.raw:
    action: receive
    channel:
      $ref: "#/channels/pershing.gact.raw"
  send.fx.movements:
    action: send
    channel:
      $ref: "#/channels/fx.movements"
  send.fx.differences:
    action: send
    channel:
      $ref: "#/channels/fx.differences"
  send.gl.entries:
    action: send
    channel:
      $ref: "#/channels/gl.entries"
  send.gl.lines:
    action: send
    channel:
      $ref: "#/channels/gl.lines"
  send.gl.proofs:
    action: send
    channel:
      $ref: "#/channels/gl.proofs"
  send.gl.runs:
    action: send
    channel:
      $ref: "#/channels/gl.runs"
  send.gl.batches:
    action: send
    channel:
      $ref: "#/channels/gl.batches"
  send.ingest.files:
    action: send
    channel:
      $ref: "#/channels/ingest.files"
  send.ledger.rows:
    action: send
    channel:
      $ref: "#/channels/ledger.rows"
  send.bank.statements:
    action: send
    channel:
      $ref: "#/channels/bank.statements"
  send.pershing.gact.dead:
    action: send
    channel:
      $ref: "#/channels/pershing.gact.dead"
  send.control.notes:
    action: send
    channel:
      $ref: "#/channels/control.notes"
  send.lotstream.set-aside:
    action: send
    channel:
      $ref: "#/channels/lotstream.set-aside"
  send.lotstream.audit:
    action: send
    channel:
      $ref: "#/channels/lotstream.audit"
  send.lotstream.upgrades:
    action: send
    channel:
      $ref: "#/channels/lotstream.upgrades"
  send.pershing.acmm:
    action: send
    channel:
      $ref: "#/channels/pershing.acmm"
  send.pershing.amsi:
    action: send
    channel:
      $ref: "#/channels/pershing.amsi"
  send.pershing.appx:
    action: send
    channel:
      $ref: "#/channels/pershing.appx"
  send.pershing.baam:
    action: send
    channel:
      $ref: "#/channels/pershing.baam"
  send.pershing.caps:
    action: send
    channel:
      $ref: "#/channels/pershing.caps"
  send.pershing.capt:
    action: send
    channel:
      $ref: "#/channels/pershing.capt"
  send.pershing.desc:
    action: send
    channel:
      $ref: "#/channels/pershing.desc"
  send.pershing.ft60:
    action: send
    channel:
      $ref: "#/channels/pershing.ft60"
  send.pershing.ft90:
    action: send
    channel:
      $ref: "#/channels/pershing.ft90"
  send.pershing.gact:
    action: send
    channel:
      $ref: "#/channels/pershing.gact"
  send.pershing.gmco:
    action: send
    channel:
      $ref: "#/channels/pershing.gmco"
  send.pershing.gmon:
    action: send
    channel:
      $ref: "#/channels/pershing.gmon"
  send.pershing.pswf:
    action: send
    channel:
      $ref: "#/channels/pershing.pswf"
  send.pershing.ptd1:
    action: send
    channel:
      $ref: "#/channels/pershing.ptd1"
  send.pershing.ptd3:
    action: send
    channel:
      $ref: "#/channels/pershing.ptd3"
  send.pershing.ptld:
    action: send
    channel:
      $ref: "#/channels/pershing.ptld"
  send.pershing.ptl1:
    action: send
    channel:
      $ref: "#/channels/pershing.ptl1"
  send.pershing.rdm1:
    action: send
    channel:
      $ref: "#/channels/pershing.rdm1"
  send.pershing.rdm2:
    action: send
    channel:
      $ref: "#/channels/pershing.rdm2"
  send.pershing.setd:
    action: send
    channel:
      $ref: "#/channels/pershing.setd"
  send.pershing.setf:
    action: send
    channel:
      $ref: "#/channels/pershing.setf"
  send.pershing.sta3:
    action: send
    channel:
      $ref: "#/channels/pershing.sta3"
