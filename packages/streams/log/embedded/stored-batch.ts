import { brotliCompressSync, brotliDecompressSync, constants, crc32 } from 'node:zlib';
import { type Batch, FRAME } from '../batch.js';

/** Opens a compressed batch, from format 2 on. No batch starts so: it would be a record of 4 GiB. */
const COMPRESSED = Buffer.alloc(FRAME, 0xff);

const SAMPLE_BYTES = 8_192;

/**
 * Records that carry a fixed-width line are largely blanks. They shrink ninefold and are seldom read again. Other
 * events shrink far less and are read at once, so compressing them would cost time.
 */
function isWorthCompressing({ bytes }: Batch): boolean {
  if (bytes.length < 2 * SAMPLE_BYTES) return false;
  let blanks = 0;
  for (let i = 0; i < SAMPLE_BYTES; i++) if (bytes[i] === 0x20) blanks++;
  return blanks > SAMPLE_BYTES / 10;
}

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
