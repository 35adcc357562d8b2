import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { HaltError, messageOf } from '../../../domain/errors/index.js';
import { Committer, Database, type Value, isBusy, isCorrupt, isDiskFault } from '../../sqlite/index.js';
import { UnavailableError } from '../log.js';

/**
 * Of the tables below, the batch layout and the events. Reading leaves a file of an earlier format as it is. The
 * first write raises it, so that the release which made it does not open it again.
 */
const FORMAT = 2;

const TABLES = `
  CREATE TABLE file.log (identity TEXT NOT NULL);
  CREATE TABLE file.topics (name TEXT PRIMARY KEY, partitions INTEGER NOT NULL);
  CREATE TABLE file.schemas (id INTEGER PRIMARY KEY, schema TEXT NOT NULL UNIQUE);
  CREATE TABLE file.writers (name TEXT PRIMARY KEY, epoch INTEGER NOT NULL, checkpoint INTEGER NOT NULL);
  CREATE TABLE file.batches (
    topic TEXT NOT NULL, partition INTEGER NOT NULL, next INTEGER NOT NULL,
    count INTEGER NOT NULL, crc INTEGER NOT NULL, bytes BLOB NOT NULL);
  CREATE UNIQUE INDEX file.batches_in_order ON batches (topic, partition, next);`;

/** The log's file. Reads have a connection of their own, so they never see this process's open transaction. */
export class LogDatabase {
  readonly committer: Committer;
  private lastTurn = Promise.resolve();

  private constructor(
    readonly path: string,
    private readonly writing: Database,
    private readonly reading: Database,
  ) {
    this.committer = new Committer(writing);
  }

  static async open(path: string): Promise<LogDatabase> {
    let writing, reading;
    try {
      const db = new LogDatabase(path, (writing = new Database(path)), (reading = new Database(path)));
      await db.prepareFile();
      return db;
    } catch (error) {
      reading?.close();
      writing?.close();
      throw explain(error, path);
    }
  }

  private async prepareFile(): Promise<void> {
    const isNew = this.formatIn(this.reading) === 0;
    this.writing.set('busy_timeout = 0');
    await whileBusy(() => this.writing.set('page_size = 16384', 'journal_mode = WAL'));
    await whileBusy(() => this.writing.set('journal_size_limit = 33554432'));
    if (isNew) await this.register(() => undefined);
  }

  /** 0 for a new file. */
  private formatIn(db: Database): number {
    const format = db.pragma('user_version') as number;
    if (format <= FORMAT) return format;
    throw new HaltError(
      `${this.path} has format ${format}, and this lotstream reads up to ${FORMAT}. Upgrade lotstream.`,
    );
  }

  /** Part of every write transaction, because another process may have changed the format since the last. */
  private raiseFormat(): void {
    const format = this.formatIn(this.writing);
    if (format === FORMAT) return;
    if (format === 0) {
      this.writing.exec(TABLES);
      this.change('INSERT INTO log VALUES (?)', randomUUID());
    }
    this.writing.set(`user_version = ${FORMAT}`);
  }

  /** The first committed row. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the query decides the row
  select<Row extends unknown[]>(sql: string, ...values: Value[]): Row | undefined {
    try {
      return this.reading.prepare<Row>(sql).get(...values);
    } catch (error) {
      throw explain(error, this.path);
    }
  }

  /** A statement inside the write transaction, with its first row if it has any. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the query decides the row
  change<Row extends unknown[]>(sql: string, ...values: Value[]): Row | undefined {
    // A full disk rolls the transaction back by itself, and what followed would then commit alone.
    if (!this.writing.inTransaction) throw new UnavailableError(`A write to ${this.path} was rolled back.`);
    return this.writing.prepare<Row>(sql).all(...values)[0];
  }

  /** Waits for its turn, in this process and among processes, and opens a transaction. Call the result to end it. */
  async begin(synchronous: 'FULL' | 'NORMAL' = 'FULL'): Promise<(outcome: 'COMMIT' | 'ROLLBACK') => void> {
    const before = this.lastTurn;
    let pass: () => void = () => undefined;
    this.lastTurn = new Promise((resolve) => (pass = resolve));
    const end = (outcome: 'COMMIT' | 'ROLLBACK') => {
      try {
        if (outcome === 'COMMIT') this.committer.commit();
      } finally {
        pass();
        if (this.writing.inTransaction) this.writing.exec('ROLLBACK');
      }
    };
    await before;
    try {
      await whileBusy(() => this.writing.exec(`PRAGMA file.synchronous = ${synchronous}; BEGIN IMMEDIATE`));
      this.raiseFormat();
    } catch (error) {
      end('ROLLBACK');
      throw error;
    }
    return end;
  }

  /**
   * For topics, schemas and writers' epochs, which matter only once events are committed after them. Those events'
   * sync covers all that the WAL holds, so this commit waits for none of its own.
   */
  async register<T>(work: () => T): Promise<T> {
    let end;
    try {
      end = await this.begin('NORMAL');
      const result = work();
      end('COMMIT');
      return result;
    } catch (error) {
      end?.('ROLLBACK');
      throw explain(error, this.path);
    }
  }

  close(): void {
    this.reading.close();
    this.committer.close();
  }
}

/** SQLite's own waiting would block the event loop, and with it whoever in this process holds the lock. */
async function whileBusy(attempt: () => unknown): Promise<void> {
  for (let pause = 1; ; pause = Math.min(2 * pause, 20)) {
    try {
      attempt();
      return;
    } catch (error) {
      if (!isBusy(error)) throw error;
      await sleep(pause);
    }
  }
}

export function explain(error: unknown, path: string): unknown {
  if (isCorrupt(error)) return damaged(path, messageOf(error));
  if (!isDiskFault(error)) return error;
  return new UnavailableError(
    `Cannot write the log ${path}: ${messageOf(error)}. What was committed is safe. Check that the disk has room and is writable, then try again.`,
    { cause: error },
  );
}

export function damaged(path: string, cause: string): HaltError {
  return new HaltError(`The log ${path} is damaged (${cause}). Restore it from a backup.`);
}
