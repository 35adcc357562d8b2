import * as a from '../avro/index.js';
import { type Avro, Cursor } from '../avro/index.js';
import type { DamagedStoreError } from './errors.js';
import type { BlobRef, StoreFile } from './file.js';
import type { Leaf, Pending } from './leaf.js';
import { Leaves } from './leaves.js';
import { type Page, addPage, pagesOf } from './pages.js';

/** A longer value has a row of its own, so that its neighbours can be read and written without it. */
const MOST_INLINE_BYTES = 768;
const MOST_PENDING = 4096;

/** The first byte of a value in a leaf. */
const [INLINE, BLOB] = [0, 1];

const blobRef: Avro<BlobRef> = a.record('Blob', '', { id: a.long, crc: a.long });

const rawBytes: Pick<Avro<Buffer>, 'write'> = { write: (cursor, bytes) => cursor.writeBytes(bytes) };

let scratch = Buffer.allocUnsafe(1 << 16);

/** Into `scratch`, after its first byte. Returns where it ends. */
function encode<T>(type: Pick<Avro<T>, 'write'>, value: T): number {
  for (;;) {
    const cursor = new Cursor(scratch, 1);
    type.write(cursor, value, undefined);
    if (cursor.at <= scratch.length) return cursor.at;
    scratch = Buffer.allocUnsafe(2 * cursor.at);
  }
}

/** Numbers as parts of keys, so that text order is number order. */
export const sortable = (number: number): string => String(number).padStart(16, '0');

/** Ordered keys and their values, kept in one file. Changes last only once `commit` has returned. */
export class Store {
  private readonly leaves: Leaves;
  private pendingCount = 0;

  constructor(
    private readonly file: StoreFile,
    private readonly onClose?: () => void,
  ) {
    this.leaves = new Leaves(file, (leaf) => {
      leaf.slots.forEach((slot, i) => {
        if (typeof slot === 'number') return;
        leaf.slots[i] = this.slotFor(leaf, slot.type, slot.value);
        this.pendingCount--;
      });
    });
  }

  get path(): string {
    return this.file.path;
  }

  get<T>(key: string, type: Avro<T>): T | undefined {
    const leaf = this.leaves.of(key);
    const index = leaf.indexOf(key);
    const slot = leaf.keys[index] === key ? leaf.slots[index] : undefined;
    if (typeof slot !== 'number') return slot?.value as T | undefined;
    const cursor = leaf.cursorAt(slot);
    cursor.readLong();
    return type.read(
      cursor.readByte() === INLINE ? cursor : new Cursor(this.file.readBlob(blobRef.read(cursor)), 0),
    );
  }

  /** For a key that other values refer to. */
  need<T>(key: string, type: Avro<T>): T {
    const value = this.get(key, type);
    if (value === undefined) throw this.damaged('a value is missing');
    return value;
  }

  put<T>(key: string, type: Pick<Avro<T>, 'write'>, value: T): void {
    const leaf = this.leaves.of(key);
    this.set(leaf, key, this.slotFor(leaf, type, value));
  }

  /**
   * As `put`, for a value that will soon be replaced again: it is encoded only if it is still there at the commit.
   * Until then `get` returns this very object, so nobody may change it, and `getBytes` is not for it.
   */
  putLazily<T>(key: string, type: Avro<T>, value: T): void {
    if (this.pendingCount >= MOST_PENDING) this.leaves.write();
    const leaf = this.leaves.of(key);
    this.pendingCount++;
    this.set(leaf, key, { type, value });
  }

  getBytes(key: string): Buffer | undefined {
    const leaf = this.leaves.of(key);
    const index = leaf.indexOf(key);
    if (leaf.keys[index] !== key) return undefined;
    const cursor = leaf.cursorAt(leaf.slots[index] as number);
    const end = cursor.readLong() + cursor.at;
    if (cursor.readByte() === INLINE) return cursor.buffer.subarray(cursor.at, end);
    return this.file.readBlob(blobRef.read(cursor));
  }

  putBytes(key: string, bytes: Buffer): void {
    if (bytes.length <= MOST_INLINE_BYTES) return this.put(key, rawBytes, bytes);
    const leaf = this.leaves.of(key);
    this.set(leaf, key, this.blobSlotFor(leaf, bytes));
  }

  delete(key: string): void {
    const leaf = this.leaves.of(key);
    const index = leaf.indexOf(key);
    if (leaf.keys[index] !== key) return;
    leaf.keys.splice(index, 1);
    this.release(leaf, leaf.slots.splice(index, 1)[0]);
    this.leaves.shrunk(leaf);
  }

  /** In key order, from `start` if given. The store may be written meanwhile. */
  *scan<T>(prefix: string, type: Avro<T>, start = prefix): Iterable<[key: string, value: T]> {
    for (let key = this.nextKey(start, true); key?.startsWith(prefix); key = this.nextKey(key, false))
      yield [key, this.get(key, type) as T];
  }

  keys(prefix: string): string[] {
    const keys = [];
    for (let key = this.nextKey(prefix, true); key?.startsWith(prefix); key = this.nextKey(key, false))
      keys.push(key);
    return keys;
  }

  hasAny(prefix: string): boolean {
    return this.nextKey(prefix, true)?.startsWith(prefix) ?? false;
  }

  clear(prefix: string): void {
    for (let key = this.nextKey(prefix, true); key?.startsWith(prefix); key = this.nextKey(key, false))
      this.delete(key);
  }

  commit(): void {
    this.leaves.write();
    this.file.commit();
  }

  /** Drops what was not committed. */
  close(): void {
    this.file.close();
    this.onClose?.();
  }

  /** What a copy of the store consists of. Nothing may be uncommitted, or change while they are in use. */
  pages(): Promise<Page[]> {
    return pagesOf(this.file, (leaf) => leaf.slots.flatMap((slot) => blobAt(leaf, slot as number) ?? []));
  }

  /** The store is of no use until all the pages of another have been added. */
  dropPages(): void {
    this.leaves.evict();
    this.file.beginFilling();
  }

  addPage(name: string, bytes: Buffer): void {
    addPage(this.file, name, bytes);
  }

  /** For a caller that finds values at odds with each other. The store will not be opened again. */
  damaged(cause: string): DamagedStoreError {
    return this.file.damaged(cause);
  }

  private nextKey(from: string, isInclusive: boolean): string | undefined {
    for (let leaf = this.leaves.of(from); ; leaf = this.leaves.of(leaf.high)) {
      const index = leaf.indexOf(from);
      const key = leaf.keys[isInclusive || leaf.keys[index] !== from ? index : index + 1];
      if (key !== undefined || leaf.high === null) return key;
    }
  }

  private set(leaf: Leaf, key: string, slot: number | Pending): void {
    const index = leaf.indexOf(key);
    if (leaf.keys[index] === key) {
      this.release(leaf, leaf.slots[index]);
      leaf.slots[index] = slot;
    } else {
      leaf.keys.splice(index, 0, key);
      leaf.slots.splice(index, 0, slot);
    }
    this.leaves.grown(leaf);
  }

  private slotFor<T>(leaf: Leaf, type: Pick<Avro<T>, 'write'>, value: T): number {
    const end = encode(type, value);
    if (end > MOST_INLINE_BYTES + 1) return this.blobSlotFor(leaf, scratch.subarray(1, end));
    scratch[0] = INLINE;
    return leaf.append(scratch, end);
  }

  private blobSlotFor(leaf: Leaf, bytes: Buffer): number {
    const end = encode(blobRef, this.file.writeBlob(bytes));
    scratch[0] = BLOB;
    return leaf.append(scratch, end);
  }

  private release(leaf: Leaf, slot: number | Pending | undefined): void {
    if (typeof slot === 'object') this.pendingCount--;
    const blob = typeof slot === 'number' && blobAt(leaf, slot);
    if (blob) this.file.deleteBlob(blob);
  }
}

function blobAt(leaf: Leaf, slot: number): BlobRef | undefined {
  const cursor = leaf.cursorAt(slot);
  cursor.readLong();
  return cursor.readByte() === BLOB ? blobRef.read(cursor) : undefined;
}
