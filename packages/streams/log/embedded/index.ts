import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { HaltError } from '../../../domain/errors/index.js';
import { bufferOf, tryLock, waitForLock } from '../../sqlite/index.js';
import { unpack } from '../batch.js';
import type { Fetch, Log, PartitionWork, ReadRange, TopicSpec, WriterName } from '../log.js';
import type { LogRecord } from '../record.js';
import { LogDatabase, damaged } from './database.js';
import { fromStored } from './stored-batch.js';
import { EmbeddedWriter } from './writer.js';

/** How soon a commit by another process is noticed. One by this process wakes its readers at once. */
const POLL_MS = 20;
/** A service commits after each fetch, and a commit waits for the disk. */
const FETCH_RECORDS = 8_000;
const FETCH_BYTES = 8 * 1024 * 1024;

export async function openEmbeddedLog(dir: string): Promise<Log> {
  return new EmbeddedLog(dir, await LogDatabase.open(join(dir, 'log.db')));
}

const writerKey = ({ service, partition }: WriterName) => `${service}-${partition}`;

/* eslint-disable @typescript-eslint/require-await -- SQLite answers at once, but errors must be rejections */
class EmbeddedLog implements Log {
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly dir: string,
    private readonly db: LogDatabase,
  ) {}

  readonly registry = {
    register: async (_topic: string, schema: string) => {
      const find = () => this.db.select<[number]>('SELECT id FROM schemas WHERE schema = ?', schema);
      let row;
      while (!(row = find())) {
        await this.db.register(() =>
          this.db.change('INSERT OR IGNORE INTO schemas (schema) VALUES (?)', schema),
        );
      }
      return row[0];
    },
    schema: async (id: number) => {
      const row = this.db.select<[string]>('SELECT schema FROM schemas WHERE id = ?', id);
      if (!row) throw new HaltError(`The log has no schema with id ${id}`);
      return row[0];
    },
  };

  async ensureTopics(topics: readonly TopicSpec[]): Promise<string[]> {
    const missing = topics.filter(({ name }) => this.partitionCount(name) === 0);
    if (missing.length > 0) {
      await this.db.register(() => {
        for (const { name, partitions } of missing) {
          this.db.change('INSERT OR IGNORE INTO topics VALUES (?, ?)', name, partitions);
        }
      });
    }
    return [];
  }

  async partitions(topic: string): Promise<number> {
    return this.partitionCount(topic);
  }

  async bounds(topic: string, partition: number) {
    const sql = 'SELECT max(next) FROM batches WHERE topic = ? AND partition = ?';
    return { start: 0, end: this.db.select<[number | null]>(sql, topic, partition)?.[0] ?? 0 };
  }

  async *read(topic: string, partition: number, { from, until = Infinity, signal }: ReadRange) {
    if (from > (await this.bounds(topic, partition)).end) {
      throw new HaltError(`${topic} partition ${partition} ends before offset ${from}: records are gone.`);
    }
    for (let next = from; next < until && !signal?.aborted;) {
      const fetch = this.fetch(topic, partition, next, until);
      if (fetch.records.length > 0) {
        next = fetch.next;
        yield fetch;
        await nextTurn(); // Nothing here waits for I/O, so timers and signals would starve.
      } else {
        await this.nextCommit(signal);
      }
    }
  }

  writer(name: WriterName) {
    return EmbeddedWriter.open(this.db, writerKey(name), () => {
      for (const wake of this.waiting) wake();
    });
  }

  async checkpoint(name: WriterName): Promise<number> {
    const sql = 'SELECT checkpoint FROM writers WHERE name = ?';
    return this.db.select<[number]>(sql, writerKey(name))?.[0] ?? 0;
  }

  /** One process has all partitions of a service; the others stand by. */
  async own(service: string, topic: string, work: PartitionWork, signal: AbortSignal): Promise<void> {
    const lock = await waitForLock(this.lockPath(service), signal);
    if (!lock) return;
    const failed = new AbortController();
    const stop = AbortSignal.any([signal, failed.signal]);
    const tasks = Array.from({ length: this.partitionCount(topic) }, async (_, partition) => {
      await work(partition, stop).catch((error: unknown) => failed.abort(error));
    });
    await Promise.all(tasks);
    while (!stop.aborted) await this.nextCommit(stop);
    lock.release();
    failed.signal.throwIfAborted();
  }

  async isServed(service: string): Promise<boolean> {
    const lock = tryLock(this.lockPath(service));
    lock?.release();
    return lock === undefined;
  }

  async identity(): Promise<string> {
    const row = this.db.select<[string]>('SELECT identity FROM log');
    if (!row) throw damaged(this.db.path, 'it has no identity');
    return row[0];
  }

  async close(): Promise<void> {
    this.db.close();
  }

  private partitionCount(topic: string): number {
    const sql = 'SELECT partitions FROM topics WHERE name = ?';
    return this.db.select<[number]>(sql, topic)?.[0] ?? 0;
  }

  private fetch(topic: string, partition: number, from: number, until: number): Fetch {
    const records: LogRecord[] = [];
    let [next, size] = [from, 0];
    while (next < until && records.length < FETCH_RECORDS && size < FETCH_BYTES) {
      const row = this.db.select<[number, number, number, Uint8Array]>(
        'SELECT next, count, crc, bytes FROM batches WHERE topic = ? AND partition = ? AND next > ? ORDER BY next LIMIT 1',
        topic,
        partition,
        next,
      );
      if (!row) break;
      const [end, count, crc, stored] = row;
      const [first, bytes] = [end - count, fromStored(bufferOf(stored), crc)];
      if (first > next || !bytes) throw damaged(this.db.path, `${topic} fails its check at offset ${next}`);
      records.push(...unpack({ bytes }, first).slice(next - first, until - first));
      next = Math.min(end, until);
      size += bytes.length;
    }
    return { records, next };
  }

  private nextCommit(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.waiting.delete(wake);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, POLL_MS);
      this.waiting.add(wake);
      signal?.addEventListener('abort', wake);
    });
  }

  private lockPath(service: string): string {
    return join(this.dir, 'locks', service);
  }
}
