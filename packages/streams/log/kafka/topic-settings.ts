import type { TopicSpec } from '../log.js';
import { MOST_BYTES } from './record-batch.js';

export interface TopicOptions {
  /** Of new topics. By default 3, or the number of brokers if that is less. */
  readonly replicationFactor?: number | undefined;
  /** For new topics, over ours. Null leaves a setting to the broker. */
  readonly topicSettings?: Readonly<Record<string, string | number | boolean | null>> | undefined;
}

/** Two of three. Of two only one, as the loss of either would otherwise stop all writing. */
const leastInSync = (replicas: number) => Math.ceil(replicas / 2);

/** What a new topic is given. */
export function settingsOf(
  { retentionMs, isCompacted }: TopicSpec,
  replicationFactor: number,
  overrides: TopicOptions['topicSettings'],
): Record<string, string> {
  const settings: NonNullable<typeof overrides> = {
    'cleanup.policy': isCompacted ? 'compact' : 'delete',
    'retention.ms': retentionMs ?? -1,
    'retention.bytes': -1,
    'min.insync.replicas': leastInSync(replicationFactor),
    'unclean.leader.election.enable': false,
    // Only closed segments are compacted. The default of 1 GiB would take months to fill.
    ...(isCompacted && { 'segment.bytes': 50 * 1024 * 1024 }),
    ...overrides,
  };
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]])),
  );
}

export type Settings = Partial<Record<string, string>>;

/** What is unsafe about an existing topic. */
export function dangers(
  { retentionMs, isCompacted }: TopicSpec,
  settings: Settings,
  copies: number,
  wantedCopies: number,
): string[] {
  const found: string[] = [];
  const check = (
    name: string,
    isUnsafe: (value: string) => boolean,
    outcome: string,
    cure: string | number,
  ) => {
    const value = settings[name];
    if (value !== undefined && isUnsafe(value))
      found.push(`has ${name}=${value}, so ${outcome}. Set it to ${cure}.`);
  };
  const deleted = 'Kafka will delete records that are still needed';
  const lost = 'the loss of a broker can lose committed records';
  const deletes = settings['cleanup.policy'] !== 'compact';
  check(
    'retention.ms',
    (ms) => deletes && Number(ms) >= 0 && Number(ms) < (retentionMs ?? Infinity),
    deleted,
    retentionMs ?? -1,
  );
  check('retention.bytes', (bytes) => deletes && Number(bytes) >= 0, deleted, -1);
  check(
    'cleanup.policy',
    (policy) => !isCompacted && policy.includes('compact'),
    'only the last record of each key is kept',
    'delete',
  );
  check('unclean.leader.election.enable', (isOn) => isOn === 'true', lost, 'false');
  check('min.insync.replicas', (least) => Number(least) < Math.min(2, leastInSync(copies)), lost, 2);
  check('max.message.bytes', (bytes) => Number(bytes) < 2 * MOST_BYTES, 'a batch may be refused', 1_048_588);
  if (copies < wantedCopies)
    found.push(`has a replication factor of ${copies}, so ${lost}. Raise it to ${wantedCopies}.`);
  return found;
}
