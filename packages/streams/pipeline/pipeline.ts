import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { HaltError, LotstreamError, UsageError } from '../../domain/errors/index.js';
import { type BaseCurrency, placesOf } from '../../domain/money/index.js';
import {
  AUDIT,
  FILES,
  LOG_FORMAT,
  MOVEMENTS,
  RULES_VERSION,
  type Topic,
  encoderFor,
} from '../events/index.js';
import {
  FencedError,
  LONGEST_TRANSACTION_MS,
  type Log,
  type Transaction,
  UnavailableError,
} from '../log/index.js';
import { waitForLock } from '../sqlite/index.js';
import { StoreSlots } from '../store/index.js';
import { readOpened } from './opened.js';
import { type Channel, Outbox } from './outbox.js';
import { indexes, readThrough } from './read.js';
import { retrying } from './retry.js';
import { CORE, ensureTopics, partitionCount, setUpTopics, specOf } from './topics.js';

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

/** Files, options and run requests share this one writer, which puts them in one order on every partition. */
const PUBLISHER = { service: 'publisher', partition: 0 };

/** Only the publisher writes these, and what it reads there decides what it may write: an early end would mislead it. */
const DECIDING = [FILES, AUDIT];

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
  private setUp: Promise<unknown> | undefined;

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

  /**
   * For reading: creates nothing, and finds nothing in a log that has never been written. A log that takes no more
   * writes can still be read, to save what it holds, but not without a warning.
   */
  static async find(options: PipelineOptions): Promise<Pipeline | undefined> {
    await options.log.safeguards?.check().catch((error: unknown) => {
      // A reader's ACLs may not cover the topics that it does not read.
      if (error instanceof HaltError || error instanceof UnavailableError)
        options.logger.error({}, error.message);
      else if (!(error instanceof LotstreamError)) throw error;
    });
    return Pipeline.read(options);
  }

  private static async read(options: PipelineOptions): Promise<Pipeline | undefined> {
    const opened = await readOpened(options.log);
    if (!opened) return undefined;
    if ((options.baseCurrency ?? opened.baseCurrency) !== opened.baseCurrency) {
      throw new UsageError(
        `This log is kept in ${opened.baseCurrency}, which cannot change. For ${options.baseCurrency}, use another --data or --topic-prefix.`,
      );
    }
    const partitions = await partitionCount(options.log);
    return new Pipeline(options, partitions, { code: opened.baseCurrency, places: opened.basePlaces });
  }

  /** For writing: sets the log up if it is new. */
  static async open(options: PipelineOptions): Promise<Pipeline> {
    const code = options.baseCurrency ?? 'USD';
    const places = placesOf(code);
    if (places === undefined) throw new UsageError(`The base currency ${code} is not an ISO 4217 code.`);
    const partitions = await setUpTopics(options.log, options.logger, options.partitions ?? 1);
    const found = await Pipeline.read(options);
    const pipeline = found ?? new Pipeline(options, partitions, { code, places });
    pipeline.setUp = Promise.resolve();
    if (found) return found;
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

  /** A pipeline that was only found has its topics checked before its first write. */
  async prepareToWrite(): Promise<void> {
    try {
      await (this.setUp ??= setUpTopics(this.log, this.logger, this.partitions));
    } catch (error) {
      this.setUp = undefined;
      throw error;
    }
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
    await this.prepareToWrite();
    if (!CORE.some(({ name }) => name === topic.name))
      await ensureTopics(this.log, this.logger, [specOf(topic, this.partitions)]);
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
    await this.prepareToWrite();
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
        const startedAt = performance.now();
        try {
          let result: T | undefined;
          await writer.transact(async (transaction) => {
            for (const { name } of DECIDING)
              transaction.expectEnd?.(name, 0, (await this.log.bounds(name, 0)).end);
            const outbox = new Outbox(transaction);
            result = await work(outbox, transaction);
            await outbox.flush();
          });
          return result as T;
        } catch (error) {
          if (!(error instanceof FencedError) || performance.now() - startedAt < LONGEST_TRANSACTION_MS)
            throw error;
          throw new LotstreamError(
            'Publishing took longer than the 15 minutes that Kafka allows a transaction, and nothing of it counts. ' +
              'Split the file, set kafka.compression, or have the quota raised.',
          );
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
