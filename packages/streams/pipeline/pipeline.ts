import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { HaltError, UsageError } from '../../domain/errors/index.js';
import { type BaseCurrency, placesOf } from '../../domain/money/index.js';
import {
  DEAD_LETTERS,
  DIFFERENCES,
  ENTRIES,
  FILES,
  type Input,
  LOG_FORMAT,
  MOVEMENTS,
  PROOFS,
  RAW_GACT,
  RULES_VERSION,
  RUNS,
  type Topic,
  encoderFor,
} from '../events/index.js';
import { FencedError, type Log, type TopicSpec, type Transaction } from '../log/index.js';
import { waitForLock } from '../sqlite/index.js';
import { StoreSlots } from '../store/index.js';
import { type Channel, Outbox } from './outbox.js';
import { indexes, readEvents, readThrough } from './read.js';
import { LONGEST_TRANSACTION_MS, retrying } from './retry.js';

/** The part of pino's logger that we use. */
export type Logger = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;

export interface PipelineOptions {
  readonly log: Log;
  /** Where the stores are. */
  readonly dataDir: string;
  readonly logger: Logger;
  /** Checked against the log's, or given to a new log. */
  readonly baseCurrency?: string | undefined;
  /** For a new log. */
  readonly partitions?: number | undefined;
  /** How long the log may stay out of reach before a command gives up. */
  readonly patienceMs?: number;
  readonly now?: () => Date;
  /** For tests of upgrades. Otherwise it is this release's. */
  readonly rulesVersion?: number | undefined;
}

/** Partition p of each of these belongs with partition p of the others. */
const ALIGNED = [MOVEMENTS, DIFFERENCES, ENTRIES, PROOFS, RUNS];

/** Files, options and run requests share this one writer, which puts them in one order on every partition. */
const PUBLISHER = { service: 'publisher', partition: 0 };

/**
 * Readers wait this long for a publisher that has died and has no successor, so it asks for no more than it needs:
 * half a minute and a second for each megabyte, twice that at each new try, and at most what brokers allow.
 */
const publishTimeoutMs = (bytes: number, tries: number) =>
  Math.ceil(Math.min((30_000 + bytes / 1000) * 2 ** tries, LONGEST_TRANSACTION_MS));

/** A log with our topics on it: what every service and command works through. */
export class Pipeline {
  readonly log: Log;
  readonly logger: Logger;
  readonly dataDir: string;
  readonly patienceMs: number;
  readonly now: () => Date;
  readonly rulesVersion: number;
  private readonly channels = new Map<string, Promise<Channel<never>>>();
  private storeDir: string | undefined;

  private constructor(
    options: PipelineOptions,
    readonly partitions: number,
    readonly base: BaseCurrency,
  ) {
    ({ log: this.log, logger: this.logger, dataDir: this.dataDir } = options);
    this.patienceMs = options.patienceMs ?? 0;
    this.rulesVersion = options.rulesVersion ?? RULES_VERSION;
    this.now = options.now ?? (() => new Date());
  }

  /** For reading: creates nothing, and finds nothing in a log that has never been written. */
  static async find(options: PipelineOptions): Promise<Pipeline | undefined> {
    const opened = await readOpened(options.log);
    if (!opened) return undefined;
    if ((options.baseCurrency ?? opened.baseCurrency) !== opened.baseCurrency) {
      throw new UsageError(
        `This log is kept in ${opened.baseCurrency}, which cannot change. For ${options.baseCurrency}, use another --data or --topic-prefix.`,
      );
    }
    const partitions = await options.log.partitions(MOVEMENTS.name);
    return new Pipeline(options, partitions, { code: opened.baseCurrency, places: opened.basePlaces });
  }

  /** For writing: sets the log up if it is new. */
  static async open(options: PipelineOptions): Promise<Pipeline> {
    const code = options.baseCurrency ?? 'USD';
    const places = placesOf(code);
    if (places === undefined) throw new UsageError(`The base currency ${code} is not an ISO 4217 code.`);
    const partitions = await ensureTopics(options);
    const found = await Pipeline.find(options);
    if (found) return found;
    const pipeline = new Pipeline(options, partitions, { code, places });
    const movements = await pipeline.channel(MOVEMENTS);
    await pipeline.publish(async (outbox) => {
      if (await readOpened(options.log)) return;
      outbox.mark(movements, {
        type: 'opened',
        format: LOG_FORMAT,
        baseCurrency: code,
        basePlaces: places,
        rulesVersion: pipeline.rulesVersion,
      });
    });
    return Pipeline.open(options); // Another process may have got there first, with its own base currency.
  }

  channel<T>(topic: Topic<T>): Promise<Channel<T>> {
    let channel = this.channels.get(topic.name) as Promise<Channel<T>> | undefined;
    if (!channel) {
      this.channels.set(topic.name, (channel = this.openChannel(topic)));
      channel.catch(() => this.channels.delete(topic.name));
    }
    return channel;
  }

  private async openChannel<T>(topic: Topic<T>): Promise<Channel<T>> {
    if (!isCore(topic)) {
      for (const warning of await this.log.ensureTopics([specOf(topic, this.partitions)]))
        this.logger.warn({}, warning);
    }
    const partitions = await this.log.partitions(topic.name);
    return { topic: topic.name, partitions, encode: await encoderFor(this.log.registry, topic) };
  }

  /**
   * One transaction of the publisher. `work` starts once earlier publishers are fenced, so what it reads of
   * their topics is final; it is called again if the outcome of a commit is unknown. `bytes` is about how much
   * it will write.
   */
  async publish<T>(
    work: (outbox: Outbox, transaction: Transaction) => Promise<T> | T,
    bytes = 0,
  ): Promise<T> {
    // Fencing alone is safe. The lock only saves this machine's processes from undoing each other's work.
    const lock = await waitForLock(join(this.dataDir, 'locks', 'publisher'));
    let [tries, hasRival] = [0, false];
    const onRetry = (error: Error) => {
      hasRival = error instanceof FencedError;
      this.logger.warn({}, `${error.message} Trying again.`);
    };
    try {
      return await retrying({ ms: this.patienceMs, onRetry }, async () => {
        if (hasRival) await this.letOthersFinish();
        const writer = await this.log.writer(PUBLISHER, { timeoutMs: publishTimeoutMs(bytes, tries++) });
        try {
          let result: T | undefined;
          await writer.transact(async (transaction) => {
            const outbox = new Outbox(transaction);
            result = await work(outbox, transaction);
            await outbox.flush();
          });
          return result as T;
        } finally {
          await writer.close();
        }
      });
    } finally {
      lock?.release();
    }
  }

  /** Reading the last offset waits for open transactions. To fence back at once would undo the rival's work too. */
  private async letOthersFinish(): Promise<void> {
    for (const partition of indexes(this.partitions)) {
      const { start, end } = await this.log.bounds(MOVEMENTS.name, partition);
      if (end > start)
        await readThrough(this.log.read(MOVEMENTS.name, partition, { from: end - 1, until: end }));
    }
  }

  async storeSlots(name: string, partition: number, format: number): Promise<StoreSlots> {
    this.storeDir ??= createHash('sha256')
      .update(await this.log.identity())
      .digest('hex')
      .slice(0, 12);
    return new StoreSlots(join(this.dataDir, 'stores', this.storeDir), `${name}-${partition}`, format);
  }
}

const CORE: readonly Topic<unknown>[] = [...ALIGNED, FILES, DEAD_LETTERS];

const isCore = ({ name }: Topic<unknown>) => CORE.some((topic) => topic.name === name);

function specOf({ name, isSinglePartition, retentionMs }: Topic<unknown>, partitions: number): TopicSpec {
  return { name, partitions: isSinglePartition ? 1 : partitions, retentionMs: retentionMs ?? null };
}

async function ensureTopics({ log, logger, partitions: wanted = 1 }: PipelineOptions): Promise<number> {
  // The first topic settles the count, even if two processes start at once and ask for different ones.
  if ((await log.partitions(MOVEMENTS.name)) === 0) await log.ensureTopics([specOf(MOVEMENTS, wanted)]);
  const partitions = await log.partitions(MOVEMENTS.name);
  const specs = [
    ...CORE.map((topic) => specOf(topic, partitions)),
    { name: RAW_GACT, partitions, retentionMs: null },
  ];
  for (const warning of await log.ensureTopics(specs)) logger.warn({}, warning);
  for (const { name } of ALIGNED) {
    const count = await log.partitions(name);
    if (count === partitions) continue;
    throw new HaltError(
      `${name} has ${count} partitions and ${MOVEMENTS.name} has ${partitions}. They must be the same and never change: ` +
        'see "Moving to a new log" in docs/operations.md.',
    );
  }
  return partitions;
}

/** From the first partition that still has its start, so that one damaged partition does not stop the others. */
export async function readOpened(log: Log): Promise<Input<'opened'> | undefined> {
  const partitions = await log.partitions(MOVEMENTS.name);
  for (let partition = 0; partition < partitions; partition++) {
    if (partition < partitions - 1 && (await log.bounds(MOVEMENTS.name, partition)).start > 0) continue;
    for await (const event of readEvents(log, MOVEMENTS, partition)) {
      if (event.type !== 'opened')
        throw new HaltError(
          `${MOVEMENTS.name} partition ${partition} does not begin as lotstream begins it.`,
        );
      if (event.format <= LOG_FORMAT) return event;
      throw new HaltError(
        `This log has format ${event.format}, and this lotstream reads up to ${LOG_FORMAT}. Upgrade lotstream.`,
      );
    }
    break;
  }
  return undefined;
}
