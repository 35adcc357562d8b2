import { brotliCompressSync, brotliDecompressSync, constants, crc32 } from 'node:zlib';
import { type Batch, FRAME } from '../batch.js';

/** Opens a compressed batch, from format 2 on. No batch starts so: it would be a record of 4 GiB. */
const COMPRESSED = Buffer.alloc(FRAME, 0xff);

const SAMPLE_BYTES = 8_192;

/** Records that carry a fixed-width line are largely blanks. */
function isPadded(bytes: Buffer): boolean {
  let blanks = 0;
  for (let i = 0; i < SAMPLE_BYTES; i++) if (bytes[i] === 0x20) blanks++;
  return blanks > SAMPLE_BYTES / 10;
}

const FASTEST = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 }, chunkSize: 65_536 };

/**
 * Gives the batches of one transaction their stored form. Those of a fixed-width file shrink ninefold, and the
 * movements that go with them fivefold. Other events shrink too little to repay the time.
 */
export class BatchPacker {
  private hasPadded = false;

  /** The checksum is of the batch itself, so a release that knows no compression finds a fault, and not records. */
  toStored({ bytes }: Batch): { crc: number; bytes: Buffer } {
    const crc = crc32(bytes);
    if (bytes.length < 2 * SAMPLE_BYTES || !(this.hasPadded ||= isPadded(bytes))) return { crc, bytes };
    return { crc, bytes: Buffer.concat([COMPRESSED, brotliCompressSync(bytes, FASTEST)]) };
  }
}

/** Nothing if the bytes are damaged. */
export function fromStored(stored: Buffer, crc: number): Buffer | undefined {
  let bytes = stored;
  try {
    if (COMPRESSED.equals(stored.subarray(0, FRAME)))
      bytes = brotliDecompressSync(stored.subarray(FRAME), { chunkSize: 1 << 19 });
  } catch {
    return undefined;
  }
  return crc32(bytes) === crc ? bytes : undefined;
}
