import { writeText } from '../log/batch.js';

/**
 * Avro's binary encoding over a buffer. Writing past the end is harmless and only moves `at`, so the caller
 * can grow the buffer and try again; reading past the end throws.
 */
export class Cursor {
  constructor(
    readonly buffer: Buffer,
    public at: number,
  ) {}

  readByte(): number {
    const byte = this.buffer[this.at++];
    if (byte === undefined) throw new RangeError('the value ends early');
    return byte;
  }

  /** Exact below 2^52, which holds every count and offset. Money never comes this way. */
  readLong(): number {
    let byte = this.readByte();
    if (byte < 0x80) return (byte >> 1) ^ -(byte & 1);
    let zigzag = byte & 0x7f;
    for (let weight = 0x80; byte >= 0x80; weight *= 0x80) {
      byte = this.readByte();
      zigzag += (byte & 0x7f) * weight;
    }
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  writeLong(value: number): void {
    let zigzag = value < 0 ? -2 * value - 1 : 2 * value;
    for (; zigzag >= 0x80; zigzag = Math.floor(zigzag / 0x80))
      this.buffer[this.at++] = (zigzag & 0x7f) | 0x80;
    this.buffer[this.at++] = zigzag;
  }

  /** The length that opens a string or bytes, checked against what is left. */
  readLength(): number {
    const length = this.readLong();
    if (length < 0 || this.at + length > this.buffer.length) throw new RangeError('the value ends early');
    return length;
  }

  /** `likely` is returned if the bytes spell it, which spares making the same string again. */
  readString(likely: string): string {
    const length = this.readLength();
    const { buffer, at } = this;
    this.at += length;
    if (length === likely.length) {
      let same = 0;
      while (same < length && buffer[at + same] === likely.charCodeAt(same) && likely.charCodeAt(same) < 0x80)
        same++;
      if (same === length) return likely;
    }
    if (length > 12) return buffer.toString(undefined, at, at + length);
    let text = '';
    for (let i = at; i < at + length; i++) {
      const byte = buffer[i] ?? 0;
      if (byte > 0x7f) return buffer.toString(undefined, at, at + length);
      text += String.fromCharCode(byte);
    }
    return text;
  }

  writeString(text: string): void {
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

  /** A decimal's unscaled value: big-endian two's complement. Up to 53 bits go through exact doubles. */
  readUnscaled(): bigint {
    const length = this.readLength();
    const start = this.at;
    if (length === 0) return 0n;
    let small = (this.readByte() << 24) >> 24;
    if (length < 7 || (length === 7 && Math.abs(small) < 16)) {
      for (let i = 1; i < length; i++) small = small * 256 + this.readByte();
      return BigInt(small);
    }
    this.at = start + length;
    return BigInt.asIntN(8 * length, BigInt(`0x${this.buffer.toString('hex', start, this.at)}`));
  }

  writeUnscaled(value: bigint): void {
    const small = Number(value);
    if (Number.isSafeInteger(small)) return this.writeSmallUnscaled(small);
    const length = ((value < 0n ? ~value : value).toString(2).length >> 3) + 1;
    this.writeLong(length);
    const hex = BigInt.asUintN(8 * length, value).toString(16);
    if (this.at + length <= this.buffer.length)
      this.buffer.write(hex.padStart(2 * length, '0'), this.at, 'hex');
    this.at += length;
  }

  writeSmallUnscaled(value: number): void {
    let length = 1;
    for (let limit = 0x80; value >= limit || value < -limit; limit *= 256) length++;
    this.buffer[this.at] = 2 * length;
    for (let i = length, rest = value; i > 0; i--, rest = Math.floor(rest / 256)) {
      this.buffer[this.at + i] = rest & 0xff;
    }
    this.at += length + 1;
  }
}
