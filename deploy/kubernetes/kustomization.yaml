# Kafka and the registry are yours. Set their addresses and the image here, edit lotstream.config.json,
# make the secret that
# docs/operations.md describes, and then: kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [ingestor, lot-engine, journal-writer, console]
images:
  - name: lotstream
    newName: registry.example.com/lotstream
    newTag: 0.1.0
configMapGenerator:
  - name: lotstream
    literals:
      - LOTSTREAM_BROKERS=kafka.example.com:9093
      - LOTSTREAM_REGISTRY=https://schemas.example.com
      - LOTSTREAM_TOPIC_PREFIX=books.
      - LOTSTREAM_PARTITIONS=4
      - LOTSTREAM_CONFIG=/config/lotstream.config.json
      - LOTSTREAM_HOST=0.0.0.0
      - LOTSTREAM_PORT=8080
      - LOTSTREAM_TLS_CA_FILE=/secrets/ca.pem
      - NODE_EXTRA_CA_CERTS=/secrets/ca.pem
      - LOTSTREAM_SASL_MECHANISM=scram-sha-512
      - LOTSTREAM_SASL_USERNAME_FILE=/secrets/sasl-username
      - LOTSTREAM_SASL_PASSWORD_FILE=/secrets/sasl-password
      - LOTSTREAM_REGISTRY_USERNAME_FILE=/secrets/registry-username
      - LOTSTREAM_REGISTRY_PASSWORD_FILE=/secrets/registry-password
  - name: lotstream-config
    files: [lotstream.config.json]
