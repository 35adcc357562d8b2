import { topicNamed, topicNames } from '../../streams/events/catalogue.js';
import { MOVEMENTS, RAW_GACT, SET_ASIDE } from '../../streams/events/index.js';
import { IDENTITY_TOPIC, Names, checkpointTopic, settingsOf } from '../../streams/log/index.js';
import { SNAPSHOT_SERVICES, rawSpec, snapshotTopic, specOf } from '../../streams/pipeline/index.js';
import { figure, fixed, table } from '../../views/report/terminal.js';
import { hasColor, print, printJson } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

const USUAL_REPLICAS = 3;

/** What a firm that creates everything beforehand must create. It asks no broker. */
export const topics: Action<{ json?: boolean; partitions?: number }> = async (session, flags) => {
  const needs = await needsOf(session, flags.partitions ?? session.config.partitions ?? 4);
  await (flags.json ? printJson(needs) : print(text(needs)));
  return undefined;
};

async function needsOf(session: Session, partitions: number) {
  const { topicPrefix = '', replicationFactor = USUAL_REPLICAS, kafka } = session.address;
  const names = new Names(topicPrefix);
  const specs = [
    ...topicNames()
      .flatMap((name) => topicNamed(name) ?? [])
      .map((topic) => specOf(topic, partitions)),
    rawSpec(partitions),
    ...Object.values(await session.services()).map(({ name }) => checkpointTopic(name, partitions)),
    ...SNAPSHOT_SERVICES.map((name) => snapshotTopic(name, partitions)),
    IDENTITY_TOPIC,
  ];
  const acl = (
    principal: string,
    resourceType: string,
    name: string,
    patternType: string,
    ...operations: string[]
  ) => ({
    principal,
    resourceType,
    // Kafka has no empty prefix.
    ...(name === '' ? { name: '*', patternType: 'LITERAL' } : { name, patternType }),
    operations,
  });
  return {
    topics: specs.map((spec) => ({
      name: names.topic(spec.name),
      partitions: spec.partitions,
      replicationFactor,
      settings: settingsOf(spec, replicationFactor, kafka?.topicSettings),
    })),
    subjects: topicNames().map((name) => ({
      name: names.subject(name),
      schema: `schemas/${name}.avsc`,
      compatibility: 'BACKWARD_TRANSITIVE',
    })),
    acls: [
      acl('services', 'TOPIC', topicPrefix, 'PREFIXED', 'READ', 'WRITE', 'DESCRIBE_CONFIGS'),
      acl('services', 'GROUP', names.group(''), 'PREFIXED', 'READ'),
      acl('services', 'TRANSACTIONAL_ID', names.group(''), 'PREFIXED', 'WRITE'),
      acl('bridge', 'TOPIC', names.topic(RAW_GACT), 'LITERAL', 'WRITE'),
      ...[MOVEMENTS, SET_ASIDE].map(({ name }) =>
        acl('subscriber', 'TOPIC', names.topic(name), 'LITERAL', 'READ'),
      ),
    ],
  };
}

function* text({ topics, subjects, acls }: Awaited<ReturnType<typeof needsOf>>): Iterable<string> {
  const look = { color: hasColor() };
  const pairs = topics.map(({ settings }) =>
    Object.entries(settings).map(([name, value]) => `${name}=${value}`),
  );
  const usual = (pairs[0] ?? []).filter(
    (pair) => pairs.filter((each) => each.includes(pair)).length > pairs.length / 2,
  );
  yield `Topics\nEach has ${topics[0]?.replicationFactor} replicas and these settings, unless its row says otherwise:\n`;
  yield `${usual.map((pair) => `  ${pair}\n`).join('')}\n`;
  yield* table(
    [fixed('Topic'), figure('Partitions'), fixed('Other settings')],
    topics.map(({ name, partitions }, i) => [
      name,
      String(partitions),
      (pairs[i] ?? []).filter((pair) => !usual.includes(pair)).join(' '),
    ]),
    look,
  );
  yield '\nSubjects\nThe services register their schemas under these.\n\n';
  yield* table(
    [fixed('Subject'), fixed('Compatibility')],
    subjects.map(({ name, compatibility }) => [name, compatibility]),
    look,
  );
  yield '\nACLs\nA subscriber also needs READ on its own topic. Services that are to create topics need CREATE too.\n\n';
  yield* table(
    [fixed('For'), fixed('Resource'), fixed('Pattern'), fixed('Name'), fixed('Operations')],
    acls.map((each) => [
      each.principal,
      each.resourceType,
      each.patternType,
      each.name,
      each.operations.join(' '),
    ]),
    look,
  );
}
