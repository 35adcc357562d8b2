import { codeOf } from '../../domain/errors/index.js';

/** The result codes that we act on, with SQLite's number and wording for each. */
const RESULTS = [
  ['SQLITE_BUSY', 5, 'database is locked'],
  ['SQLITE_READONLY', 8, 'attempt to write a readonly database'],
  ['SQLITE_IOERR', 10, 'disk I/O error'],
  ['SQLITE_CORRUPT', 11, 'database disk image is malformed'],
  ['SQLITE_FULL', 13, 'database or disk is full'],
  ['SQLITE_CANTOPEN', 14, 'unable to open database file'],
  ['SQLITE_NOTADB', 26, 'file is not a database'],
] as const;

/** The binding gives every error one `code`, and where a query for many rows fails it gives only the wording. */
export function withResultCode<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (codeOf(error) !== 'ERR_SQLITE_ERROR') throw error;
    const { errcode = 0, message } = error as Error & { errcode?: number };
    const result = RESULTS.find(([, number, wording]) => number === (errcode & 0xff) || wording === message);
    throw Object.assign(error as Error, { code: result?.[0] ?? 'SQLITE_ERROR' });
  }
}

export const isBusy = (error: unknown): boolean => codeOf(error) === 'SQLITE_BUSY';

export const isCorrupt = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? '');

export const isDiskFault = (error: unknown): boolean =>
  /^(SQLITE_(FULL|IOERR|CANTOPEN|READONLY)|ENOSPC|EDQUOT|EFBIG|EROFS)/.test(codeOf(error) ?? '');
