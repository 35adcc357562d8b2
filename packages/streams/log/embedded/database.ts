import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { HaltError, messageOf } from '../../../domain/errors/index.js';
import {
  Committer,
  type Database,
  isBusy,
  isCorrupt,
  isDiskFault,
  openDatabase,
} from '../../sqlite/index.js';
import { UnavailableError } from '../log.js';

/** Of the tables below and the batch layout. */
const FORMAT = 1;

const TABLES = `
  CREATE TABLE log (identity TEXT NOT NULL);
  CREATE TABLE topics (name TEXT PRIMARY KEY, partitions INTEGER NOT NULL);
  CREATE TABLE schemas (id INTEGER PRIMARY KEY, schema TEXT NOT NULL UNIQUE);
  CREATE TABLE writers (name TEXT PRIMARY KEY, epoch INTEGER NOT NULL, checkpoint INTEGER NOT NULL);
  CREATE TABLE batches (
    topic TEXT NOT NULL, partition INTEGER NOT NULL, next INTEGER NOT NULL,
    count INTEGER NOT NULL, crc INTEGER NOT NULL, bytes BLOB NOT NULL);
  CREATE UNIQUE INDEX batches_in_order ON batches (topic, partition, next);`;

/** The log's file. Reads have a connection of their own, so they never see this process's open transaction. */
export class LogDatabase {
  private readonly statements = new Map<string, ReturnType<Database['prepare']>>();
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
    try {
      const db = new LogDatabase(path, openDatabase(path, { timeout: 0 }), openDatabase(path));
      await db.prepareFile();
      return db;
    } catch (error) {
      throw explain(error, path);
    }
  }

  private async prepareFile(): Promise<void> {
    const format = () => this.reading.pragma('user_version', { simple: true }) as number;
    if (format() > FORMAT) {
      throw new HaltError(
        `${this.path} has format ${format()}, and this lotstream reads up to ${FORMAT}. Upgrade lotstream.`,
      );
    }
    await whileBusy(() => this.writing.exec('PRAGMA page_size = 16384; PRAGMA journal_mode = WAL'));
    await whileBusy(() =>
      this.writing.exec('PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 33554432'),
    );
    if (format() === FORMAT) return;
    await this.write(() => {
      if (format() === FORMAT) return;
      this.writing.exec(`${TABLES} PRAGMA user_version = ${FORMAT}`);
      this.change('INSERT INTO log VALUES (?)', randomUUID());
    });
  }

  /** Committed rows. */
  select<Row>(sql: string, ...values: unknown[]): Row[] {
    try {
      return this.statement(this.reading, `${sql} -- committed`).all(values) as Row[];
    } catch (error) {
      throw explain(error, this.path);
    }
  }

  /** A statement inside the write transaction, with its first row if it has any. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the query decides the row
  change<Row>(sql: string, ...values: unknown[]): Row | undefined {
    // A full disk rolls the transaction back by itself, and what followed would then commit alone.
    if (!this.writing.inTransaction) throw new UnavailableError(`A write to ${this.path} was rolled back.`);
    const statement = this.statement(this.writing, sql);
    if (statement.reader) return statement.get(values) as Row | undefined;
    statement.run(values);
    return undefined;
  }

  /** Waits for its turn, in this process and among processes, and opens a transaction. Call the result to end it. */
  async begin(): Promise<(outcome: 'COMMIT' | 'ROLLBACK') => void> {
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
      await whileBusy(() => this.writing.exec('BEGIN IMMEDIATE'));
    } catch (error) {
      end('ROLLBACK');
      throw error;
    }
    return end;
  }

  async write<T>(work: () => T): Promise<T> {
    let end;
    try {
      end = await this.begin();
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

  private statement(db: Database, sql: string) {
    const statement = this.statements.get(sql) ?? db.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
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
