import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import { crc32c } from './crc32c.js';
import { AT } from './record-batch.js';

const require = createRequire(import.meta.url);

type Decompress = (bytes: Buffer) => Uint8Array | Promise<Uint8Array>;

/** By Kafka's number. Each loads when first met. */
const CODECS: Record<number, Decompress> = {
  1: (bytes) => gunzipSync(bytes),
  2: (bytes) => (require('kafkajs-snappy') as () => { decompress: Decompress })().decompress(bytes),
  3: (bytes) => (require('lz4js') as { decompress: Decompress }).decompress(bytes),
  4: (bytes) => (require('fzstd') as { decompress: Decompress }).decompress(bytes),
};

export async function decompress(codec: number, bytes: Buffer): Promise<Buffer> {
  const plain = await CODECS[codec]?.(bytes);
  if (!plain) throw new Error(`compression ${codec} is not known`);
  return Buffer.from(plain.buffer, plain.byteOffset, plain.length);
}

export type Compression = 'none' | 'gzip' | 'snappy';

/** Below this, compression saves less than it costs. */
const SMALL_BYTES = 1024;

const snappy = () =>
  (require('kafkajs-snappy') as () => { compress(from: { buffer: Buffer }): Promise<Buffer> })();

/** The same record batch, with its records compressed. */
export async function compressBatch(batch: Buffer, compression: Compression): Promise<Buffer> {
  if (compression === 'none' || batch.length < SMALL_BYTES) return batch;
  const buffer = batch.subarray(AT.records);
  const [codec, records] =
    compression === 'gzip' ? [1, await promisify(gzip)(buffer)] : [2, await snappy().compress({ buffer })];
  const out = Buffer.concat([batch.subarray(0, AT.records), records]);
  out.writeInt32BE(out.length - AT.leaderEpoch, AT.length);
  out.writeInt16BE(out.readInt16BE(AT.attributes) | codec, AT.attributes);
  out.writeUInt32BE(crc32c(out.subarray(AT.attributes)), AT.crc);
  return out;
}
