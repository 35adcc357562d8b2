import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../packages/domain/errors/index.js';
import { type Source, openFile } from '../../packages/sources/input/index.js';
import type { IngestSettings } from './settings.js';
import { readerOf } from './sources/index.js';

/** Hidden files, the litter of Windows and Office, and the names that transfers use until they are complete. */
const NOT_INPUT = /^(\.|~\$)|^(thumbs\.db|desktop\.ini)$|\.(part|partial|filepart|tmp|crdownload)$/i;

/** A file's inode, size and time. Any write or replacement changes it. */
export async function stateOf(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : undefined;
}

/** The files of a folder, not of its subfolders, with their states. */
export async function filesIn(dir: string): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const name of (await readdir(dir)).filter((each) => !NOT_INPUT.test(each))) {
    const state = await stateOf(join(dir, name));
    if (state !== undefined) files.set(join(dir, name), state);
  }
  return files;
}

/** By data date, then by name. Files without one, such as rates and opening balances, come first. */
export async function inDataOrder(paths: Iterable<string>, settings: IngestSettings): Promise<string[]> {
  const dated = [];
  for (const path of paths) dated.push({ path, date: await dateAt(path, settings) });
  const natural = new Intl.Collator('en', { numeric: true });
  return dated
    .sort((a, b) => natural.compare(a.date, b.date) || natural.compare(a.path, b.path))
    .map(({ path }) => path);
}

export async function filesInOrder(dir: string, settings: IngestSettings): Promise<string[]> {
  return inDataOrder((await filesIn(dir)).keys(), settings);
}

async function dateAt(path: string, settings: IngestSettings): Promise<string> {
  for (const file of (await openFile(path, settings.limits).catch(unlessRefused)) ?? []) {
    const date = await dataDateOf(file);
    if (date !== null) return date;
  }
  return '';
}

export async function dataDateOf(file: Source): Promise<string | null> {
  return (await readerOf(file)).dataDate(file).catch(unlessRefused);
}

/** A bad file has no date. It is refused, with its cause, when its turn comes. */
function unlessRefused(error: unknown): null {
  if (error instanceof InputError) return null;
  throw error;
}
