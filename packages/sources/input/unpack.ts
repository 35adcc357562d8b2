import { once } from 'node:events';
import { Readable, type Transform } from 'node:stream';
import { crc32, createGunzip, createInflateRaw } from 'node:zlib';
import { InputError, codeOf, messageOf } from '../../domain/errors/index.js';
import { type InputLimits, overUnpackedLimit } from './limits.js';
import { CHUNK_BYTES, type Stored } from './stored.js';
import type { ZipEntry } from './zip-directory.js';

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** A file inside a zip file. */
export interface Member {
  readonly path: string;
  readonly size: number;
  bytes(): AsyncIterable<Buffer>;
}

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isZip(head: Buffer): boolean {
  return ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].includes(head.toString('latin1', 0, 4));
}

export function gunzip(chunks: Chunks, file: string): AsyncIterable<Buffer> {
  return inflate(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), file);
}

export async function membersOf(zip: Stored, limits: InputLimits): Promise<Member[]> {
  const { readDirectory } = await import('./zip-directory.js');
  const entries = await readDirectory(zip, limits.members);
  const unpacked = entries.reduce((sum, entry) => sum + entry.size, 0);
  const reason = overUnpackedLimit(zip.size, unpacked, limits);
  if (reason) throw new InputError({ file: zip.name }, reason);
  return entries.map((entry) => ({ path: entry.path, size: entry.size, bytes: () => unzip(zip, entry) }));
}

async function* unzip(zip: Stored, entry: ZipEntry): AsyncIterable<Buffer> {
  const file = `${zip.name}/${entry.path}`;
  const packed = zip.read(entry.start, entry.end);
  const chunks = entry.deflated
    ? inflate(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), file)
    : packed;
  let size = 0;
  let checksum = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    // The limits were checked against the declared size, so it must hold.
    if (size > entry.size) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.size || checksum !== entry.checksum) {
    throw new InputError({ file }, 'is damaged: its size or checksum is not what the zip file declares');
  }
}

async function* inflate(chunks: Chunks, inflater: Transform, file: string): AsyncIterable<Buffer> {
  const packed = Readable.from(chunks, { objectMode: false });
  packed.on('error', (error) => inflater.destroy(error));
  try {
    yield* packed.pipe(inflater);
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new InputError({ file }, `is damaged or cut short, and cannot be unpacked (${messageOf(error)})`);
  } finally {
    // Waiting here means that the file is closed by the time the reader goes on.
    if (!packed.closed) await once(packed.destroy(), 'close').catch(() => undefined);
  }
}
