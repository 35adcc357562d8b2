# One broker without TLS, for trying lotstream on one machine. See docs/operations.md.
x-lotstream: &lotstream
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  depends_on:
    registry: { condition: service_healthy }
  environment: &environment
    LOTSTREAM_BROKERS: ${LOTSTREAM_BROKERS:-kafka:9092}
    LOTSTREAM_REGISTRY: ${LOTSTREAM_REGISTRY:-http://registry:8081}
    LOTSTREAM_CONFIG: /config/lotstream.config.json
    LOTSTREAM_PARTITIONS: ${LOTSTREAM_PARTITIONS:-4}
    # For servers of your own with a private authority: put it in config/, and set LOTSTREAM_TLS_CA_FILE to /config/ca.pem.
    LOTSTREAM_TLS_CA_FILE: ${LOTSTREAM_TLS_CA_FILE:-}
    NODE_EXTRA_CA_CERTS: ${LOTSTREAM_TLS_CA_FILE:-}
    LOTSTREAM_HOST: 0.0.0.0
    LOTSTREAM_PORT: '8080'
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
    interval: 15s
    timeout: 10s

services:
  kafka:
    image: apache/kafka:4.1.1
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, 'kafka:9092', --list]
      interval: 15s
      timeout: 20s
      retries: 10

  registry:
    image: confluentinc/cp-schema-registry:8.1.1
    restart: unless-stopped
    depends_on:
      kafka: { condition: service_healthy }
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:9092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: '1'
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8081']
      interval: 5s
      retries: 30

  ingestor:
    <<: *lotstream
    command: [serve, ingestor, --drop, /drop]
    volumes: ['./config:/config:ro', 'ingestor:/data', 'drop:/drop']

  lot-engine:
    <<: *lotstream
    command: [serve, lot-engine]
    volumes: ['./config:/config:ro', 'lot-engine:/data']

  journal-writer:
    <<: *lotstream
    command: [serve, journal-writer]
    volumes: ['./config:/config:ro', 'journal-writer:/data']

  console:
    <<: *lotstream
    command: [serve, console]
    environment:
      <<: *environment
      LOTSTREAM_CONSOLE_TOKEN: ${LOTSTREAM_CONSOLE_TOKEN:?set it to a long random text}
    ports: ['127.0.0.1:8080:8080']
    volumes: ['./config:/config:ro', 'console:/data']

volumes:
  kafka:
  drop:
  ingestor:
  lot-engine:
  journal-writer:
  console:
