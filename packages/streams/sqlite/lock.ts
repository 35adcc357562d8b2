import { truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from './database.js';
import { isBusy, isCorrupt } from './errors.js';

export interface Lock {
  release(): void;
}

/** A lock between processes that the system frees when its holder dies. Node has none, but SQLite does. */
export function tryLock(path: string): Lock | undefined {
  let db: Database | undefined;
  try {
    db = new Database(path, { timeoutMs: 0 });
    db.set('journal_mode = MEMORY');
    db.exec('BEGIN IMMEDIATE');
    return { release: db.close.bind(db) };
  } catch (error) {
    db?.close();
    if (isBusy(error)) return undefined;
    if (!isCorrupt(error)) throw error;
    truncateSync(path); // A lock file has no content to lose.
    return tryLock(path);
  }
}

/** Waits for the lock; gives up, with nothing, only when `signal` aborts. */
export async function waitForLock(path: string, signal?: AbortSignal): Promise<Lock | undefined> {
  while (!signal?.aborted) {
    const lock = tryLock(path);
    if (lock) return lock;
    await sleep(25);
  }
  return undefined;
}
