import { createWriteStream } from 'node:fs';
import { PassThrough, Readable, type Writable, addAbortSignal } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';

/** A file of an archive. It is read to its end before the next is asked for. */
export type Part = readonly [path: string, chunks: Iterable<string> | AsyncIterable<string | Buffer>];

/** Writes to a path, or to a stream, which it ends. No part is ever held in memory. */
export async function writeZip(parts: Iterable<Part>, destination: string | Writable): Promise<void> {
  const zip = new ZipFile();
  const archive = zip.outputStream.pipe(new PassThrough());
  const stopped = new AbortController();

  async function fill(): Promise<void> {
    for (const [path, chunks] of parts) {
      const content = addAbortSignal(stopped.signal, Readable.from(chunks, { objectMode: false }));
      zip.addReadStream(content, path);
      await finished(content);
    }
    zip.end();
  }

  const filled = fill().catch((error: unknown) => archive.destroy(error as Error));
  try {
    await pipeline(archive, typeof destination === 'string' ? createWriteStream(destination) : destination);
  } finally {
    // If the destination failed, this closes the ledger's cursor that was being read.
    stopped.abort();
    await filled;
  }
}
