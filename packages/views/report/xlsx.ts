import { createWriteStream } from 'node:fs';
import { PassThrough, Readable, type Writable, addAbortSignal } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { Report } from '../../books/queries/index.js';
import { sheetsOf } from './xlsx/sheets.js';
import { workbookParts } from './xlsx/workbook.js';

/** Writes the report as a workbook to a path, or to a stream, which it ends. */
export async function writeReportXlsx(report: Report, destination: string | Writable): Promise<void> {
  const zip = new ZipFile();
  const archive = zip.outputStream.pipe(new PassThrough());
  const stopped = new AbortController();

  async function fill(): Promise<void> {
    for (const [path, chunks] of workbookParts(sheetsOf(report))) {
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
