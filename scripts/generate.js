// Writes all that is generated from the declarations of events and forms: into the repository, or a given folder.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { formDocs } from '../dist/packages/sources/pershing/docs.js';
import { topicNamed, topicNames } from '../dist/packages/streams/events/catalogue.js';
import { RAW_GACT } from '../dist/packages/streams/events/ingest.js';
import { LOG_FORMAT } from '../dist/packages/streams/events/movements.js';
import { publishedSchemaOf } from '../dist/packages/streams/events/topic.js';
import { root } from './setup.js';

const topics = topicNames().map((name) => {
  const topic = topicNamed(name);
  return { ...topic, schema: JSON.parse(publishedSchemaOf(topic)) };
});

function channelOf({ name, key, schema, isSinglePartition, retentionMs = -1 }) {
  const message = {
    name: schema.name,
    contentType: 'application/avro',
    payload: {
      schemaFormat: 'application/vnd.apache.avro;version=1.9.0',
      schema: { $ref: `./${name}.avsc` },
    },
    bindings: {
      kafka: {
        key: { type: ['string', 'null'], description: key },
        schemaIdLocation: 'payload',
        schemaIdPayloadEncoding: 'confluent',
        schemaLookupStrategy: 'TopicNameStrategy',
      },
    },
  };
  const kafka = {
    partitions: isSinglePartition ? 1 : undefined,
    topicConfiguration: { 'cleanup.policy': ['delete'], 'retention.ms': retentionMs },
  };
  return { address: name, description: schema.doc, messages: { event: message }, bindings: { kafka } };
}

const rawChannel = {
  address: RAW_GACT,
  description: 'Intraday GACT messages, as a bridge from MQ puts them. A value is the text of one message.',
  messages: { text: { contentType: 'text/plain', payload: { type: 'string' } } },
};

const operation = (action, name) => [
  `${action}.${name}`,
  { action, channel: { $ref: `#/channels/${name}` } },
];

const asyncapi = {
  asyncapi: '3.0.0',
  info: {
    title: 'lotstream',
    version: String(LOG_FORMAT),
    description: 'Read with isolation.level=read_committed. A --topic-prefix goes before every address.',
    license: { name: 'MIT' },
  },
  channels: {
    [RAW_GACT]: rawChannel,
    ...Object.fromEntries(topics.map((topic) => [topic.name, channelOf(topic)])),
  },
  operations: Object.fromEntries([
    operation('receive', RAW_GACT),
    ...topics.map(({ name }) => operation('send', name)),
  ]),
};

const files = [
  ...topics.map(({ name, schema }) => [`schemas/${name}.avsc`, `${JSON.stringify(schema, null, 2)}\n`]),
  [
    'schemas/asyncapi.yaml',
    `# Generated from packages/streams/events by \`npm run generate\`.\n${stringify(asyncapi)}`,
  ],
  ...formDocs(),
];

const target = process.argv[2] ?? root;
for (const folder of ['schemas', 'docs/forms'])
  rmSync(join(target, folder), { recursive: true, force: true });
for (const [path, text] of files) {
  mkdirSync(dirname(join(target, path)), { recursive: true });
  writeFileSync(join(target, path), text);
}
