import { Readable } from 'node:stream';
import yauzl from 'yauzl';
import { InputError, codeOf, messageOf } from '../../domain/errors/index.js';
import type { Stored } from './stored.js';

export interface ZipEntry {
  readonly path: string;
  /** Where its packed bytes lie in the zip file. */
  readonly start: number;
  readonly end: number;
  readonly deflated: boolean;
  readonly size: number;
  readonly checksum: number;
}

const STORED = 0;
const DEFLATED = 8;
const LITTER = /\/$|(^|\/)(__MACOSX\/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/;

/** The files of a zip file, without folders and what file managers leave in them. */
export async function readDirectory(stored: Stored, mostMembers: number): Promise<ZipEntry[]> {
  const refuse = (reason: string) => new InputError({ file: stored.name }, reason);
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new StoredReader(stored), stored.size, {
      autoClose: false,
    });
    if (zip.entryCount > mostMembers) {
      throw refuse(`has ${zip.entryCount} members, and the limit is ${mostMembers}`);
    }
    const entries: ZipEntry[] = [];
    for await (const entry of zip.eachEntry()) {
      if (LITTER.test(entry.fileName)) continue;
      if (entry.isEncrypted()) throw refuse('is encrypted; unpack it with its password first');
      if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
        throw refuse(`is packed by zip method ${entry.compressionMethod}, not by deflate; unpack it first`);
      }
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      entries.push({
        path: entry.fileName,
        start: fileDataStart,
        end: fileDataStart + entry.compressedSize,
        deflated: entry.compressionMethod === DEFLATED,
        size: entry.uncompressedSize,
        checksum: entry.crc32,
      });
    }
    return entries;
  } catch (error) {
    const ofTheSystem = /^E[A-Z]+$/.test(codeOf(error) ?? '');
    if (error instanceof InputError || ofTheSystem) throw error;
    throw refuse(`is a damaged zip file, or cut short (${messageOf(error)})`);
  }
}

class StoredReader extends yauzl.RandomAccessReader {
  constructor(private readonly stored: Stored) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.stored.read(start, Math.min(end, this.stored.size)), { objectMode: false });
  }
}
