import { randomBytes } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline as pipe } from 'node:stream/promises';
import type { Actor } from '../../packages/books/commands/index.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import type { Inspection } from '../../packages/sources/input/index.js';

/** What a file may not say itself. Each is the flag of `lotstream ingest` with that name. */
export interface ReadOptions {
  readonly signs?: 'bank' | 'ledger' | undefined;
  readonly asAccount?: string | undefined;
  readonly asCurrency?: string | undefined;
  readonly source?: string | undefined;
  readonly overlap?: 'replaces' | 'adds' | undefined;
}

export type Receipt =
  | {
      readonly status: 'accepted' | 'repeated';
      readonly name: string;
      readonly file: { readonly fileId: string };
    }
  | { readonly status: 'refused'; readonly name: string; readonly cause: string };

/** The ingestor's work. Services never import each other, so the command line passes it in. */
export interface Intake {
  /** The names of the config's `sources`. */
  readonly sources: readonly string[];
  readonly largestFile: number;
  inspect(paths: readonly string[], options: ReadOptions): Promise<readonly Inspection[]>;
  ingest(paths: readonly string[], options: ReadOptions, actor: Actor): Promise<readonly Receipt[]>;
}

export interface UploadedFile {
  readonly filename: string;
  readonly file: Readable & { readonly truncated: boolean };
}

export const MOST_FILES = 200;
const KEPT_MS = 24 * 3_600_000;
const LONGEST_NAME_BYTES = 255;

/** The sender chooses the name, so it must not be able to lead out of its folder. */
function safeName(given: string): string {
  const name = given.replace(/^.*[/\\]/s, '').replace(/\p{Cc}/gu, '_');
  if (/^\.{0,2}$/.test(name) || Buffer.byteLength(name) > LONGEST_NAME_BYTES)
    throw new UsageError(`"${given.slice(0, 80)}" cannot be used as a file's name. Rename the file.`);
  return name;
}

/** Files that have been uploaded and not yet accepted. They wait on disk for a day, outside the log. */
export class Uploads {
  constructor(
    private readonly dir: string,
    readonly intake: Intake,
  ) {}

  /** Keeps all of the files or none. Resolves to the upload's id. */
  async save(files: AsyncIterable<UploadedFile>): Promise<string> {
    await this.removeOld();
    const id = randomBytes(16).toString('hex');
    const draft = join(this.dir, `${id}.part`);
    try {
      let count = 0;
      for await (const { filename, file } of files) {
        if (!filename) {
          file.resume();
          continue;
        }
        // A folder each, since two files may have one name.
        const folder = join(draft, String(count++).padStart(3, '0'));
        await mkdir(folder, { recursive: true, mode: 0o700 });
        await pipe(file, createWriteStream(join(folder, safeName(filename)), { mode: 0o600 }));
        if (file.truncated)
          throw new UsageError(`${filename} is larger than limits.fileBytes allows. Nothing was uploaded.`);
      }
      if (count === 0) throw new UsageError('Choose a file to upload.');
      await rename(draft, join(this.dir, id));
      return id;
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  /** In the order of the upload. None if there is no such upload. */
  async pathsOf(id: string): Promise<string[]> {
    if (!/^[0-9a-f]{32}$/.test(id)) return [];
    const folders = (await namesIn(join(this.dir, id))).map((name) => join(this.dir, id, name));
    const paths = folders.map(async (folder) => (await namesIn(folder)).map((name) => join(folder, name)));
    return (await Promise.all(paths)).flat();
  }

  async remove(id: string): Promise<void> {
    if ((await this.pathsOf(id)).length > 0) await rm(join(this.dir, id), { recursive: true, force: true });
  }

  private async removeOld(): Promise<void> {
    for (const path of (await namesIn(this.dir)).map((name) => join(this.dir, name))) {
      const found = await stat(path).catch(() => undefined);
      if (found && found.mtimeMs < Date.now() - KEPT_MS) await rm(path, { recursive: true, force: true });
    }
  }
}

const namesIn = async (folder: string) => (await readdir(folder).catch(() => [])).sort();
