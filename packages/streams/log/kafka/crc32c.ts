import { viewOf } from '../batch.js';

/** Eight tables of 256, to take eight bytes a step. Node has no CRC-32C, and that of kafkajs takes one. */
const TABLES = new Int32Array(8 * 256);
const table = (n: number, byte: number) => TABLES[256 * n + (byte & 0xff)] ?? 0;

for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0x82f63b78 ^ (crc >>> 1) : crc >>> 1;
  TABLES[byte] = crc;
}
for (let i = 256; i < TABLES.length; i++) {
  const before = TABLES[i - 256] ?? 0;
  TABLES[i] = table(0, before) ^ (before >>> 8);
}

export function crc32c(bytes: Buffer): number {
  const view = viewOf(bytes);
  let crc = -1;
  let at = 0;
  for (const last = bytes.length - 8; at <= last; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc = table(7, low) ^ table(6, low >>> 8) ^ table(5, low >>> 16) ^ table(4, low >>> 24);
    crc ^= table(3, high) ^ table(2, high >>> 8) ^ table(1, high >>> 16) ^ table(0, high >>> 24);
  }
  for (; at < bytes.length; at++) crc = table(0, crc ^ view.getUint8(at)) ^ (crc >>> 8);
  return ~crc >>> 0;
}
