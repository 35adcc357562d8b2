/** Kafka's default partitioner (murmur2), so that other clients can find an account's partition. It can never change. */
export function partitionOf(key: string | null, partitions: number): number {
  if (partitions === 1 || key === null) return 0;
  if (key !== last.key) last = { key, hash: murmur2(Buffer.from(key)) & 0x7fffffff };
  return last.hash % partitions;
}

let last: { key: string | null; hash: number } = { key: null, hash: 0 };

const M = 0x5bd1e995;

function murmur2(bytes: Buffer): number {
  const tail = bytes.length % 4;
  let hash = 0x9747b28c ^ bytes.length;
  for (let at = 0; at < bytes.length - tail; at += 4) {
    const word = Math.imul(bytes.readInt32LE(at), M);
    hash = Math.imul(hash, M) ^ Math.imul(word ^ (word >>> 24), M);
  }
  if (tail > 0) hash = Math.imul(hash ^ bytes.readUIntLE(bytes.length - tail, tail), M);
  hash = Math.imul(hash ^ (hash >>> 13), M);
  return hash ^ (hash >>> 15);
}
