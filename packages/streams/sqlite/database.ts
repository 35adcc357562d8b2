import { mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Binding, loadBinding } from './binding.js';
import { withResultCode } from './errors.js';

/** The binding cuts text short at a NUL character, so text that may hold one must be passed as bytes. */
export type Value = string | number | Uint8Array | null;

/** A row is its columns in order. A BLOB comes as a plain Uint8Array. */
export interface Statement<Row> {
  /** Returns the id of the row last inserted. */
  run(...values: Value[]): number;
  get(...values: Value[]): Row | undefined;
  all(...values: Value[]): Row[];
}

export interface DatabaseOptions {
  readonly readOnly?: boolean;
  /** How long to block while another connection holds a lock. */
  readonly timeoutMs?: number;
}

type Connection = InstanceType<Binding['DatabaseSync']>;

/**
 * A connection to a SQLite file. Its errors have SQLite's result code as their `code`.
 *
 * The binding cannot finalize a statement, so closing would leave the file open, with its locks, until the garbage
 * collector came by. The file is therefore attached to an empty database, and detached to close it. Its schema is
 * named `file`, and CREATE must say so: `CREATE TABLE file.items`.
 */
export class Database {
  private readonly connection: Connection;
  private readonly statements = new Map<string, Statement<unknown>>();

  constructor(
    readonly path: string,
    { readOnly = false, timeoutMs = 5000 }: DatabaseOptions = {},
  ) {
    const { DatabaseSync } = loadBinding();
    // The log, the stores and the locks all lie in the data folder, which is for its owner's eyes only.
    if (!readOnly) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    this.connection = new DatabaseSync(':memory:', { readOnly, timeout: timeoutMs, returnArrays: true });
    try {
      this.prepare('ATTACH ? AS file').run(resolve(path));
    } catch (error) {
      this.connection.close();
      throw error;
    }
  }

  get inTransaction(): boolean {
    return this.connection.isOpen && this.connection.isTransaction;
  }

  exec(sql: string): void {
    withResultCode(() => this.connection.exec(sql));
  }

  /** Changes the file's or the connection's settings, each given as `name = value`. */
  set(...pragmas: string[]): void {
    for (const pragma of pragmas) this.exec(`PRAGMA file.${pragma}`);
  }

  /** The first value that a pragma returns. */
  pragma(name: string): unknown {
    return this.prepare<[unknown]>(`PRAGMA file.${name}`).get()?.[0];
  }

  /** Compiles each text once. */
  prepare<Row extends unknown[]>(sql: string): Statement<Row> {
    let statement = this.statements.get(sql);
    if (!statement) {
      const native = withResultCode(() => this.connection.prepare(sql));
      statement = {
        run: (...values) => Number(withResultCode(() => native.run(...values)).lastInsertRowid),
        get: (...values) => withResultCode((): unknown => native.get(...values)),
        all: (...values) => withResultCode((): unknown[] => native.all(...values)),
      };
      this.statements.set(sql, statement);
    }
    return statement as Statement<Row>;
  }

  /** Rolls back what was not committed. */
  close(): void {
    if (!this.connection.isOpen) return;
    try {
      if (this.inTransaction) this.exec('ROLLBACK');
      this.exec('DETACH file');
    } finally {
      this.connection.close();
    }
  }
}

/** A BLOB as a Buffer, without copying. */
export const bufferOf = (blob: Uint8Array): Buffer => Buffer.from(blob.buffer, blob.byteOffset, blob.length);
