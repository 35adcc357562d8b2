import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';

const require = createRequire(import.meta.url);

type Decompress = (bytes: Buffer) => Uint8Array | Promise<Uint8Array>;

/** By Kafka's number. We write none, but a bridge or a topic's compression.type may. Each loads when first met. */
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
