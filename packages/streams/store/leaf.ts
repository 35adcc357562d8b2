import { crc32 } from 'node:zlib';
import { type Avro, Cursor } from '../avro/index.js';

/** A value not yet encoded. */
export interface Pending {
  readonly type: Avro<unknown>;
  readonly value: unknown;
}

const CRC_BYTES = 4;

/**
 * All that a store holds for the keys from `low` up to `high`, in key order. It is saved as one checksummed row,
 * bounds included, so a leaf that lacks a key proves that the store lacks it.
 */
export class Leaf {
  isDirty = false;

  /** @param slots For each key, a pending value or the place in `data` of its length and bytes. */
  constructor(
    readonly low: string,
    public high: string | null,
    readonly keys: string[] = [],
    readonly slots: (number | Pending)[] = [],
    private data: Buffer = Buffer.alloc(0),
    private used = data.length,
  ) {}

  covers(key: string): boolean {
    return key >= this.low && (this.high === null || key < this.high);
  }

  /** Of the first key that is not below this one. */
  indexOf(key: string): number {
    let from = 0;
    let to = this.keys.length;
    while (from < to) {
      const middle = (from + to) >> 1;
      if ((this.keys[middle] ?? key) < key) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  /** At the start of a value's bytes, whose length comes first. */
  cursorAt(slot: number): Cursor {
    return new Cursor(this.data, slot);
  }

  /** Copies a value in, and returns its slot. Bytes are never overwritten, so views of them stay valid. */
  append(bytes: Buffer, length: number): number {
    if (this.used + length + 5 > this.data.length) this.compact(length + 5);
    const slot = this.used;
    const cursor = new Cursor(this.data, slot);
    cursor.writeLong(length);
    this.used = copy(bytes, 0, length, this.data, cursor.at);
    return slot;
  }

  /** Moves the keys from `index` on to a new leaf. */
  split(index: number): Leaf {
    const keys = this.keys.splice(index);
    const upper = new Leaf(keys[0] ?? '', this.high, keys, this.slots.splice(index), this.data);
    this.high = upper.low;
    return upper;
  }

  /** The same keys and values, from a lower bound. */
  widenedTo(low: string): Leaf {
    return new Leaf(low, this.high, this.keys, this.slots, this.data);
  }

  /** Each key is written as what it adds to the one before. No value may be pending. */
  encode(): Buffer {
    let [previous, endings] = [this.low, ''];
    const shared = this.keys.map((key) => {
      let length = 0;
      while (
        length < key.length &&
        length < previous.length &&
        key.charCodeAt(length) === previous.charCodeAt(length)
      )
        length++;
      endings += key.slice(length);
      previous = key;
      return length;
    });
    // JSON, because an ending may start inside a surrogate pair, which UTF-8 cannot hold.
    const text = JSON.stringify([this.low, this.high, endings]);
    const bytes = Buffer.allocUnsafe(CRC_BYTES + 10 + 3 * text.length + 10 * shared.length + this.used);
    const cursor = new Cursor(bytes, CRC_BYTES);
    cursor.writeString(text);
    this.keys.forEach((key, i) => {
      cursor.writeLong(shared[i] ?? 0);
      cursor.writeLong(key.length - (shared[i] ?? 0));
      cursor.at = this.copySlot(this.slots[i] as number, bytes, cursor.at);
    });
    bytes.writeUInt32LE(crc32(bytes.subarray(CRC_BYTES, cursor.at)));
    return bytes.subarray(0, cursor.at);
  }

  /** Nothing if the bytes fail their checksum. */
  static decode(bytes: Buffer): Leaf | undefined {
    if (bytes.length <= CRC_BYTES || bytes.readUInt32LE() !== crc32(bytes.subarray(CRC_BYTES)))
      return undefined;
    const cursor = new Cursor(bytes, CRC_BYTES);
    const [low, high, endings] = JSON.parse(cursor.readString()) as [string, string | null, string];
    const leaf = new Leaf(low, high, [], [], bytes);
    for (let key = low, at = 0; cursor.at < bytes.length;) {
      key = key.slice(0, cursor.readLong()) + endings.slice(at, (at += cursor.readLong()));
      leaf.keys.push(key);
      leaf.slots.push(cursor.at);
      const length = cursor.readLength();
      cursor.at += length;
    }
    return leaf;
  }

  /** Moves the values that still count to a new buffer, with room for more. */
  private compact(room: number): void {
    let size = room;
    for (const slot of this.slots) if (typeof slot === 'number') size += this.endOf(slot) - slot;
    const data = Buffer.allocUnsafe(2 * size + 256);
    this.used = 0;
    this.slots.forEach((slot, i) => {
      if (typeof slot === 'number') this.used = this.copySlot(slot, data, (this.slots[i] = this.used));
    });
    this.data = data;
  }

  private endOf(slot: number): number {
    const cursor = this.cursorAt(slot);
    return cursor.readLength() + cursor.at;
  }

  private copySlot(slot: number, target: Buffer, at: number): number {
    return copy(this.data, slot, this.endOf(slot), target, at);
  }
}

/** Returns where the copy ends. A short one is quicker by hand than through a view. */
function copy(source: Buffer, from: number, to: number, target: Buffer, at: number): number {
  if (to - from > 96) target.set(new Uint8Array(source.buffer, source.byteOffset + from, to - from), at);
  else for (let i = from; i < to; i++) target[at + i - from] = source[i] ?? 0;
  return at + to - from;
}
