import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { LotstreamError, codeOf, messageOf } from '../../domain/errors/index.js';

export type Database = Sqlite.Database;

export function openDatabase(path: string, options: Sqlite.Options = {}): Database {
  if (!options.readonly) mkdirSync(dirname(path), { recursive: true });
  try {
    return new Sqlite(path, options);
  } catch (error) {
    if (!/bindings file|NODE_MODULE_VERSION/.test(messageOf(error))) throw error;
    throw new LotstreamError(
      'The native part of better-sqlite3 is missing or was built for another Node. Allow its install script ' +
        '(npm 11: "npm approve-scripts better-sqlite3") and run "npm rebuild better-sqlite3 --ignore-scripts=false".',
      { cause: error },
    );
  }
}

export const isBusy = (error: unknown): boolean => codeOf(error)?.startsWith('SQLITE_BUSY') ?? false;

export const isCorrupt = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? '');

export const isDiskFault = (error: unknown): boolean =>
  /^(SQLITE_(FULL|IOERR|CANTOPEN|READONLY)|ENOSPC|EDQUOT|EFBIG|EROFS)/.test(codeOf(error) ?? '');
