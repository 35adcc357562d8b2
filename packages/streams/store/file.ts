import { crc32 } from 'node:zlib';
import { Committer, type Database, type Value, bufferOf, isBusy } from '../sqlite/index.js';
import { DamagedStoreError, explainStoreError } from './errors.js';
import { Leaf } from './leaf.js';

/** `low` is UTF-16, big-endian, so that SQLite orders keys as JavaScript does. */
const TABLES = [
  'leaves (low BLOB NOT NULL UNIQUE, bytes BLOB NOT NULL)',
  'blobs (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL)',
];

const boundOf = (key: string) => Buffer.from(key, 'utf16le').swap16();

/** Where a large value lies. Its leaf holds this, and so vouches for it. */
export interface BlobRef {
  readonly id: number;
  readonly crc: number;
}

/** A store's SQLite file, always inside a transaction that `commit` ends. All that is read from it is checked. */
export class StoreFile {
  private readonly committer: Committer;
  private failure: Error | undefined;
  private isFilling = false;

  constructor(
    private readonly db: Database,
    private readonly onDamage: () => void,
  ) {
    const tables = db.prepare(`SELECT sql FROM file.sqlite_schema WHERE type = 'table'`).all();
    if (tables.join() !== TABLES.map((table) => `CREATE TABLE ${table}`).join())
      throw new DamagedStoreError(db.path, 'it has other tables');
    this.committer = new Committer(db);
    db.exec('BEGIN');
  }

  /** Makes an empty file a store. */
  static create(db: Database, format: number): void {
    db.exec(`BEGIN; ${TABLES.map((table) => `CREATE TABLE file.${table};`).join('')}`);
    db.prepare('INSERT INTO leaves VALUES (?, ?)').run(boundOf(''), new Leaf('', null).encode());
    db.set(`user_version = ${format}`);
    db.exec('COMMIT');
  }

  get path(): string {
    return this.db.path;
  }

  readLeaf(key: string): Leaf {
    const bytes = this.bytes(
      'SELECT bytes FROM leaves WHERE low <= ? ORDER BY low DESC LIMIT 1',
      boundOf(key),
    );
    const leaf = Leaf.decode(bytes);
    if (!leaf) throw this.damaged('a leaf fails its checksum');
    if (!leaf.covers(key)) throw this.damaged('a leaf is missing');
    return leaf;
  }

  writeLeaf(leaf: Leaf, bytes = leaf.encode()): void {
    this.query(
      'INSERT INTO leaves VALUES (?, ?) ON CONFLICT DO UPDATE SET bytes = excluded.bytes',
      boundOf(leaf.low),
      bytes,
    );
    this.committer.noteWritten(bytes.length);
  }

  deleteLeaf({ low }: Leaf): void {
    this.query('DELETE FROM leaves WHERE low = ?', boundOf(low));
  }

  readBlob({ id, crc }: BlobRef): Buffer {
    const bytes = this.bytes('SELECT bytes FROM blobs WHERE id = ?', id);
    if (crc32(bytes) !== crc) throw this.damaged('a value fails its checksum');
    return bytes;
  }

  writeBlob(bytes: Buffer): BlobRef {
    const id = this.guard(() => this.db.prepare('INSERT INTO blobs (bytes) VALUES (?)').run(bytes));
    this.committer.noteWritten(bytes.length);
    return { id, crc: crc32(bytes) };
  }

  blobSize({ id }: BlobRef): number {
    return Number(this.query('SELECT length(bytes) FROM blobs WHERE id = ?', id)?.[0] ?? 0);
  }

  restoreBlob(id: number, bytes: Buffer): void {
    this.query('INSERT INTO blobs VALUES (?, ?)', id, bytes);
    this.committer.noteWritten(bytes.length);
  }

  /** Until the next commit, pages go straight into the file, where the WAL would have them written twice. */
  beginFilling(): void {
    this.guard(() => {
      this.db.exec('COMMIT');
      try {
        this.db.set('journal_mode = DELETE');
        this.isFilling = true;
      } catch (error) {
        if (!isBusy(error)) throw error; // A reader has the file open.
      }
      this.db.exec('BEGIN');
    });
    for (const table of ['leaves', 'blobs']) this.query(`DELETE FROM ${table}`);
  }

  deleteBlob({ id }: BlobRef): void {
    this.query('DELETE FROM blobs WHERE id = ?', id);
  }

  commit(): void {
    this.guard(() => {
      this.committer.commit(this.isFilling);
      if (this.isFilling) this.db.set('journal_mode = WAL');
      this.isFilling = false;
      this.db.exec('BEGIN');
    });
  }

  close(): void {
    this.committer.close();
  }

  damaged(cause: string): DamagedStoreError {
    this.onDamage();
    return new DamagedStoreError(this.path, cause);
  }

  private bytes(sql: string, value: Value): Buffer {
    const bytes = this.query(sql, value)?.[0];
    if (bytes instanceof Uint8Array) return bufferOf(bytes);
    throw this.damaged('a row is missing');
  }

  private query(sql: string, ...values: Value[]): unknown[] | undefined {
    return this.guard(() => this.db.prepare(sql).get(...values));
  }

  /** SQLite may have rolled back after a failure, and what followed would then be saved without what came before. */
  private guard<T>(work: () => T): T {
    if (this.failure) throw this.failure;
    try {
      return work();
    } catch (error) {
      this.failure = explainStoreError(error, this.path) as Error;
      if (this.failure instanceof DamagedStoreError) this.onDamage();
      throw this.failure;
    }
  }
}
