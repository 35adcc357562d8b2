import { brotliCompressSync, brotliDecompressSync, constants, crc32 } from 'node:zlib';
import { type Batch, FRAME } from '../batch.js';

/** Opens a compressed batch, from format 2 on. No batch starts so: it would be a record of 4 GiB. */
const COMPRESSED = Buffer.alloc(FRAME, 0xff);

/**
 * Long records are those that carry a line of a file with its padding. They shrink ninefold and are seldom read
 * again. The services' own events shrink far less, and are read at once, so compressing them would cost time.
 */
const isWorthCompressing = ({ count, bytes }: Batch) => bytes.length >= 16_384 && bytes.length >= 300 * count;

const FASTEST = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 }, chunkSize: 65_536 };

/** The checksum is of the batch itself, so a release that knows no compression finds a fault, and not records. */
export function toStored(batch: Batch): { crc: number; bytes: Buffer } {
  const crc = crc32(batch.bytes);
  if (!isWorthCompressing(batch)) return { crc, bytes: batch.bytes };
  return { crc, bytes: Buffer.concat([COMPRESSED, brotliCompressSync(batch.bytes, FASTEST)]) };
}

/** Nothing if the bytes are damaged. */
export function fromStored(stored: Buffer, crc: number): Buffer | undefined {
  let bytes = stored;
  try {
    if (COMPRESSED.equals(stored.subarray(0, FRAME))) bytes = brotliDecompressSync(stored.subarray(FRAME));
  } catch {
    return undefined;
  }
  return crc32(bytes) === crc ? bytes : undefined;
}
