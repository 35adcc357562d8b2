"""Prints the first COUNT entries of a topic as JSON, with Confluent's client and nothing of lotstream."""

import json
import sys

from confluent_kafka import Consumer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext

brokers, registry, topic, count = sys.argv[1:]
decode = AvroDeserializer(SchemaRegistryClient({"url": registry}))
consumer = Consumer(
    {
        "bootstrap.servers": brokers,
        "group.id": f"{topic}.reader",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",
    }
)
consumer.subscribe([topic])
for _ in range(int(count)):
    message = consumer.poll(90)
    if message is None or message.error():
        sys.exit(f"No entry: {message and message.error()}")
    entry = decode(message.value(), SerializationContext(topic, MessageField.VALUE))
    print(json.dumps({"key": message.key().decode(), **entry}, default=repr))
consumer.close()
