import { lengthOf, writeText } from '../log/index.js';

/** One 64-bit integer seen two ways: the quickest road between a bigint and its bytes. */
const word = new BigInt64Array([1n]);
const halves = new Int32Array(word.buffer);
const LOW = halves[0] === 1 ? 0 : 1;
const HIGH = 1 - LOW;

/** Up to this length, reading ASCII by hand beats a call into native code. */
const SHORT = 32;
/** Room for the character codes of a string of each length. */
const SPELLINGS = Array.from({ length: SHORT + 1 }, (_, length) => Array.from({ length }, () => 0));

/**
 * Avro's binary encoding over a buffer. Writing past the end is harmless and only moves `at`, so the caller
 * can grow the buffer and try again; reading past the end throws.
 */
export class Cursor {
  /** For the stores' own encoding: the last string that could be left out if it comes again. */
  lastRun = '';

  /** @param end Of the value that is read, where others follow it in the buffer. */
  constructor(
    readonly buffer: Buffer,
    public at: number,
    readonly end = buffer.length,
  ) {}

  readByte(): number {
    const byte = this.buffer[this.at++];
    if (byte === undefined || this.at > this.end) throw new RangeError('the value ends early');
    return byte;
  }

  /** After the last field. The quickest reads do not look for the end, so this is where they are found out. */
  checkEnd(): void {
    if (this.at > this.end) throw new RangeError('the value ends early');
    if (this.at < this.end) throw new RangeError('bytes are left over after its last field');
  }

  /** Exact below 2^52, which holds every count and offset. Money never comes this way. */
  readLong(): number {
    const byte = this.buffer[this.at] ?? 0x80;
    if (byte >= 0x80) return this.readAnyLong();
    this.at++;
    return (byte >> 1) ^ -(byte & 1);
  }

  private readAnyLong(): number {
    let zigzag = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.readByte();
      zigzag |= (byte & 0x7f) << shift;
      if (byte < 0x80) return (zigzag >> 1) ^ -(zigzag & 1);
    }
    return this.readLongTail(zigzag);
  }

  /** Past 28 bits, where shifts no longer serve. */
  private readLongTail(zigzag: number): number {
    for (let byte = 0x80, weight = 2 ** 28; byte >= 0x80; weight *= 0x80) {
      byte = this.readByte();
      zigzag += (byte & 0x7f) * weight;
    }
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  /** Short enough to be inlined everywhere: most longs are a count or a choice, and take one byte. */
  writeLong(value: number): void {
    if (value >= 0 && value < 0x40) this.buffer[this.at++] = value << 1;
    else this.writeAnyLong(value);
  }

  private writeAnyLong(value: number): void {
    let zigzag = value < 0 ? -2 * value - 1 : 2 * value;
    for (; zigzag >= 0x80; zigzag = zigzag < 2 ** 30 ? zigzag >> 7 : Math.floor(zigzag / 0x80))
      this.buffer[this.at++] = (zigzag & 0x7f) | 0x80;
    this.buffer[this.at++] = zigzag;
  }

  /** The length that opens a string or bytes, checked against what is left. */
  readLength(): number {
    const length = this.readLong();
    if (length < 0 || this.at + length > this.end) throw new RangeError('the value ends early');
    return length;
  }

  readString(): string {
    const length = this.readLength();
    const { buffer, at } = this;
    this.at += length;
    if (length > SHORT) return buffer.toString(undefined, at, at + length);
    const codes = SPELLINGS[length] ?? [];
    for (let i = 0; i < length; i++) {
      if ((codes[i] = buffer[at + i] ?? 0) > 0x7f) return buffer.toString(undefined, at, at + length);
    }
    return String.fromCharCode(...codes);
  }

  /** Moves past these bytes if they come next. */
  skipIfNext(bytes: Uint8Array): boolean {
    const { buffer, at } = this;
    if (at + bytes.length > buffer.length) return false;
    for (let i = 0; i < bytes.length; i++) if (buffer[at + i] !== bytes[i]) return false;
    this.at += bytes.length;
    return true;
  }

  writeBytes(bytes: Uint8Array): void {
    if (this.at + bytes.length <= this.buffer.length) this.buffer.set(bytes, this.at);
    this.at += bytes.length;
  }

  writeString(text: string): void {
    const { buffer, at } = this;
    // 21 characters are at most 63 bytes, whose length takes one byte.
    if (lengthOf(text) > 21 || at + 64 > buffer.length) return this.writeAnyString(text);
    const length = writeText(text, buffer, at + 1);
    buffer[at] = 2 * length;
    this.at = at + 1 + length;
  }

  private writeAnyString(text: string): void {
    const start = this.at;
    this.writeLong(text.length);
    const isRoomy = this.at + 3 * text.length <= this.buffer.length;
    const length = isRoomy ? writeText(text, this.buffer, this.at) : Buffer.byteLength(text);
    if (!isRoomy || length !== text.length) {
      this.at = start;
      this.writeLong(length);
      if (this.at + length <= this.buffer.length) this.buffer.write(text, this.at);
    }
    this.at += length;
  }

  /** A decimal's unscaled value: big-endian two's complement. */
  readUnscaled(): bigint {
    const length = this.readLength();
    const { buffer, at } = this;
    this.at += length;
    if (length === 0) return 0n;
    if (length > 8) return BigInt.asIntN(8 * length, BigInt(`0x${buffer.toString('hex', at, at + length)}`));
    let low = ((buffer[at] ?? 0) << 24) >> 24;
    let high = low >> 31;
    for (let i = at + 1; i < at + length; i++) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | (buffer[i] ?? 0);
    }
    halves[HIGH] = high;
    halves[LOW] = low;
    return word[0] ?? 0n;
  }

  writeUnscaled(value: bigint): void {
    if (BigInt.asIntN(64, value) === value) {
      word[0] = value;
      return this.writeHalves(halves[HIGH] ?? 0, halves[LOW] ?? 0);
    }
    const length = ((value < 0n ? ~value : value).toString(2).length >> 3) + 1;
    this.writeLong(length);
    const hex = BigInt.asUintN(8 * length, value).toString(16);
    if (this.at + length <= this.buffer.length)
      this.buffer.write(hex.padStart(2 * length, '0'), this.at, 'hex');
    this.at += length;
  }

  /** For a safe integer. */
  writeSmallUnscaled(value: number): void {
    this.writeHalves(Math.floor(value / 2 ** 32), value | 0);
  }

  private writeHalves(high: number, low: number): void {
    const sign = high >> 31;
    const bits = high === sign ? 32 - Math.clz32(low ^ sign) : 64 - Math.clz32(high ^ sign);
    const length = (bits >> 3) + 1;
    const { buffer, at } = this;
    buffer[at] = 2 * length;
    for (let i = at + length; i > at; i--) {
      buffer[i] = low;
      low = (low >>> 8) | (high << 24);
      high >>= 8;
    }
    this.at = at + length + 1;
  }
}
