import { LogRecord } from './record.js';

/**
 * Records packed into one buffer, each as key length (2 bytes), value length (4 bytes), key and value, little
 * endian. The embedded log stores batches as they are, so this layout is part of its format.
 */
export interface Batch {
  readonly count: number;
  readonly bytes: Buffer;
}

/** Writes a value at `at` and returns where it ends, which may be past the buffer: then it is called again. */
export type Encode<T> = (value: T, buffer: Buffer, at: number) => number;

export const FRAME = 6;
export const NO_KEY = 0xffff;
const FULL_COUNT = 2_000;
const FULL_BYTES = 256 * 1024;

/** Its accessors compile to single instructions, where a Buffer's check their arguments first. */
export const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isFull = ({ count, bytes }: Batch): boolean => count >= FULL_COUNT || bytes.length >= FULL_BYTES;

export class BatchBuilder {
  private buffer = Buffer.allocUnsafe(2048);
  private view = viewOf(this.buffer);
  private size = 0;
  count = 0;

  /** Small enough for one Kafka request, large enough to make the cost per batch vanish. */
  get isFull(): boolean {
    return this.count >= FULL_COUNT || this.size >= FULL_BYTES;
  }

  add<T>(key: string | null, value: T, encode: Encode<T>): void {
    const keyAt = this.size + FRAME;
    this.reserve(keyAt + 3 * (key?.length ?? 0));
    const valueAt = keyAt + (key === null ? 0 : writeText(key, this.buffer, keyAt));
    let end = encode(value, this.buffer, valueAt);
    while (end > this.buffer.length) {
      this.reserve(end);
      end = encode(value, this.buffer, valueAt);
    }
    if (valueAt - keyAt >= NO_KEY) throw new RangeError('a key is too long');
    this.view.setUint16(this.size, key === null ? NO_KEY : valueAt - keyAt, true);
    this.view.setUint32(this.size + 2, end - valueAt, true);
    this.size = end;
    this.count++;
  }

  /** Hands over what was added and starts afresh. */
  take(): Batch {
    const batch = { count: this.count, bytes: Buffer.from(this.buffer.subarray(0, this.size)) };
    this.size = this.count = 0;
    return batch;
  }

  private reserve(size: number): void {
    if (size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * size);
    this.buffer.copy(larger);
    this.buffer = larger;
    this.view = viewOf(larger);
  }
}

/** Where strings of many inner shapes pass, V8 looks `length` up each time, unless it is shown that they are strings. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion -- see above
export const lengthOf = (text: string): number => (text + '').length;

/** UTF-8, without the call into native code that costs more than a short ASCII string does. */
export function writeText(text: string, buffer: Buffer, at: number): number {
  const length = lengthOf(text);
  if (length > 32) return buffer.write(text, at);
  for (let i = 0; i < length; i++) {
    // As with `lengthOf`: V8 would look `text.charCodeAt` up again for each character.
    const code = String.prototype.charCodeAt.call(text, i);
    if (code > 127) return buffer.write(text, at);
    buffer[at + i] = code;
  }
  return length;
}

export const copyBytes: Encode<Buffer> = (value, buffer, at) => {
  buffer.set(value.length <= buffer.length - at ? value : [], at);
  return at + value.length;
};

export function pack(records: Iterable<{ key: string | null; value: Buffer }>): Batch {
  const builder = new BatchBuilder();
  for (const { key, value } of records) builder.add(key, value, copyBytes);
  return builder.take();
}

/** The batch's records, numbered from `firstOffset`. */
export function unpack({ bytes }: Pick<Batch, 'bytes'>, firstOffset = 0): LogRecord[] {
  const records: LogRecord[] = [];
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const stated = view.getUint16(at, true);
    const keyLength = stated === NO_KEY ? -1 : stated;
    const valueAt = at + FRAME + Math.max(keyLength, 0);
    const end = valueAt + view.getUint32(at + 2, true);
    records.push(new LogRecord(firstOffset + records.length, bytes, at + FRAME, keyLength, valueAt, end));
    at = end;
  }
  return records;
}
