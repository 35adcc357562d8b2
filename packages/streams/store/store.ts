import { crc32 } from 'node:zlib';
import { LotstreamError, messageOf } from '../../domain/errors/index.js';
import { type Avro, Cursor } from '../avro/index.js';
import { UnavailableError } from '../log/index.js';
import { Committer, type Database, bufferOf, isCorrupt, isDiskFault } from '../sqlite/index.js';

/** A store failed its checks. It is only a cache, so the cure is to delete it. */
export class DamagedStoreError extends LotstreamError {
  constructor(path: string, cause: string) {
    super(`The store ${path} is damaged (${cause}). It is only a cache: "lotstream replay" rebuilds it.`);
  }
}

export const STORE_TABLE =
  'CREATE TABLE items (key TEXT NOT NULL UNIQUE, crc INTEGER NOT NULL, value BLOB NOT NULL)';

type Item = [key: string, crc: number, value: Uint8Array];

/** Sorts after every key that starts with the same text. */
const LAST = '\u{10FFFF}';
const SCAN_PAGE = 256;

let scratch = Buffer.allocUnsafe(1 << 16);

/** Valid only until the next call. */
function encode<T>(type: Avro<T>, value: T): Buffer {
  for (;;) {
    const cursor = new Cursor(scratch, 0);
    type.write(cursor, value, undefined);
    if (cursor.at <= scratch.length) return scratch.subarray(0, cursor.at);
    scratch = Buffer.allocUnsafe(2 * cursor.at);
  }
}

/** Numbers as parts of keys, so that text order is number order. */
export const sortable = (number: number): string => String(number).padStart(16, '0');

/** Ordered keys and checksummed values in one SQLite file, always inside a transaction that `commit` ends. */
export class Store {
  private readonly statements;
  private readonly committer: Committer;

  constructor(
    private readonly db: Database,
    private readonly onClose?: () => void,
  ) {
    this.statements = {
      get: db.prepare<Item>('SELECT key, crc, value FROM items WHERE key = ?'),
      scan: db.prepare<Item>(
        'SELECT key, crc, value FROM items WHERE key >= ? AND key < ? ORDER BY key LIMIT ?',
      ),
      keys: db.prepare<[string]>('SELECT key FROM items WHERE key >= ? AND key < ? ORDER BY key'),
      any: db.prepare('SELECT 1 FROM items WHERE key >= ? AND key < ? LIMIT 1'),
      put: db.prepare<Item>(
        'INSERT INTO items VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET crc = excluded.crc, value = excluded.value',
      ),
      delete: db.prepare<[string]>('DELETE FROM items WHERE key = ?'),
      clear: db.prepare('DELETE FROM items WHERE key >= ? AND key < ?'),
    };
    this.committer = new Committer(db);
    db.exec('BEGIN');
  }

  get path(): string {
    return this.db.path;
  }

  get<T>(key: string, type: Avro<T>): T | undefined {
    const bytes = this.getBytes(key);
    return bytes && type.read(new Cursor(bytes, 0));
  }

  /** For a key that other values refer to. */
  need<T>(key: string, type: Avro<T>): T {
    const value = this.get(key, type);
    if (value === undefined) throw new DamagedStoreError(this.path, 'a value is missing');
    return value;
  }

  put<T>(key: string, type: Avro<T>, value: T): void {
    this.putBytes(key, encode(type, value));
  }

  getBytes(key: string): Buffer | undefined {
    const item = this.guard(() => this.statements.get.get(key));
    return item && this.checked(item);
  }

  putBytes(key: string, bytes: Buffer): void {
    this.guard(() => this.statements.put.run(key, crc32(bytes, crc32(key)), bytes));
    this.committer.noteWritten(bytes.length);
  }

  delete(key: string): void {
    this.guard(() => this.statements.delete.run(key));
  }

  /** In key order, from `start` if given. The store may be written meanwhile. */
  *scan<T>(prefix: string, type: Avro<T>, start = prefix): Iterable<[key: string, value: T]> {
    for (let from: string | undefined = start; from !== undefined;) {
      const bounds: [string, string] = [from, prefix + LAST];
      const items: Item[] = this.guard(() => this.statements.scan.all(...bounds, SCAN_PAGE + 1));
      from = items.length > SCAN_PAGE ? items.pop()?.[0] : undefined;
      for (const item of items) yield [item[0], type.read(new Cursor(this.checked(item), 0))];
    }
  }

  keys(prefix: string): string[] {
    return this.guard(() => this.statements.keys.all(prefix, prefix + LAST)).flat();
  }

  hasAny(prefix: string): boolean {
    return this.guard(() => this.statements.any.get(prefix, prefix + LAST)) !== undefined;
  }

  clear(prefix: string): void {
    this.guard(() => this.statements.clear.run(prefix, prefix + LAST));
  }

  commit(): void {
    this.guard(() => {
      this.committer.commit();
      this.db.exec('BEGIN');
    });
  }

  /** Drops what was not committed. */
  close(): void {
    this.committer.close();
    this.onClose?.();
  }

  private checked([key, crc, value]: Item): Buffer {
    if (value instanceof Uint8Array && crc32(value, crc32(key)) === crc) return bufferOf(value);
    throw new DamagedStoreError(this.path, 'a value fails its checksum');
  }

  private guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw explainStoreError(error, this.path);
    }
  }
}

export function explainStoreError(error: unknown, path: string): unknown {
  if (isCorrupt(error)) return new DamagedStoreError(path, messageOf(error));
  if (!isDiskFault(error)) return error;
  return new UnavailableError(
    `Cannot write the store ${path}: ${messageOf(error)}. Nothing is lost. Check that the disk has room and is writable, then try again.`,
    { cause: error },
  );
}
