import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { InputError, codeOf } from '../../domain/errors/index.js';
import { type InputLimits, describeSize } from './limits.js';

export const CHUNK_BYTES = 64 * 1024;
/** Each read waits for another thread, so it fetches several chunks. */
const READ_BYTES = 8 * CHUNK_BYTES;

/** A file's bytes before unpacking. It holds no descriptor between reads, so there is nothing to close. */
export interface Stored {
  readonly name: string;
  readonly size: number;
  read(start: number, end: number): AsyncIterable<Buffer> | Iterable<Buffer>;
  hasChanged(): Promise<boolean>;
}

export async function storedAt(path: string, name: string, limits: InputLimits): Promise<Stored> {
  try {
    const found = await stat(path);
    if (found.isDirectory()) throw new InputError({ file: name }, 'is a folder, not a file');
    if (found.isFile()) {
      if (found.size <= limits.fileBytes) return onDisk(path, name, found.size, found.mtimeMs);
      throw new InputError({ file: name }, `is larger than the limit of ${describeSize(limits.fileBytes)}`);
    }
    // A parent process may hand over standard input as a socket, which cannot be opened by name.
    const pipe = path === '/dev/stdin' ? process.stdin : createReadStream(path);
    const limit = Math.min(limits.pipeBytes, limits.fileBytes);
    const content = await collect(pipe, limit + 1);
    if (content.length <= limit) return inMemory(name, content);
    throw new InputError(
      { file: name },
      `a pipe may bring ${describeSize(limit)}; save this to a file first`,
    );
  } catch (error) {
    throw unreadable(error, path);
  }
}

export function inMemory(name: string, content: Buffer): Stored {
  return {
    name,
    size: content.length,
    read: (start, end) => chunksOf(content.subarray(start, end)),
    hasChanged: () => Promise.resolve(false),
  };
}

function* chunksOf(bytes: Buffer): Iterable<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

function onDisk(path: string, name: string, size: number, modified: number): Stored {
  return {
    name,
    size,
    async *read(start, end) {
      let file;
      try {
        file = await open(path);
        for (let at = start; at < end;) {
          const bytes = Buffer.allocUnsafe(Math.min(READ_BYTES, end - at));
          const { bytesRead } = await file.read(bytes, 0, bytes.length, at);
          if (bytesRead === 0) return;
          at += bytesRead;
          yield* chunksOf(bytes.subarray(0, bytesRead));
        }
      } catch (error) {
        throw unreadable(error, name);
      } finally {
        await file?.close();
      }
    },
    hasChanged: () =>
      stat(path).then(
        (now) => now.size !== size || now.mtimeMs !== modified,
        () => true,
      ),
  };
}

/** The first `most` bytes, or all there is. */
export async function collect(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  most: number,
): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size >= most) break;
  }
  return Buffer.concat(parts, Math.min(size, most));
}

const FAULTS_OF_THE_FILE = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'no permission to read it'],
  ['EPERM', 'no permission to read it'],
  ['EBUSY', 'another program has locked it'],
  ['EISDIR', 'is a folder, not a file'],
  ['ELOOP', 'its symbolic links form a loop'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['ENXIO', 'is neither a file nor a pipe'],
]);

/** Any other error, such as a failing disk or share, is the system's: the file must not be refused for it. */
function unreadable(error: unknown, file: string): unknown {
  const reason = FAULTS_OF_THE_FILE.get(codeOf(error) ?? '');
  return reason === undefined ? error : new InputError({ file }, reason);
}
