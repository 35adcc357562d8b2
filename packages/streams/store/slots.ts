import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../domain/errors/index.js';
import { type Database, isBusy, openDatabase, tryLock } from '../sqlite/index.js';
import { DamagedStoreError, STORE_TABLE, Store, explainStoreError } from './store.js';

/**
 * The stores of one name in a folder. A store has one writer at a time; a second process takes the next slot
 * rather than wait, because the first may be frozen.
 */
export class StoreSlots {
  /** @param format A store of any other format, older or newer, is dropped and built again from the log. */
  constructor(
    private readonly dir: string,
    private readonly name: string,
    private readonly format: number,
  ) {}

  open({ fresh = false } = {}): Store {
    for (let slot = 0; ; slot++) {
      const path = this.pathOf(slot);
      let lock;
      try {
        lock = tryLock(`${path}.lock`);
        if (lock) return this.openLocked(path, fresh, lock.release.bind(lock));
      } catch (error) {
        lock?.release();
        throw explainStoreError(error, path);
      }
    }
  }

  /** Read-only views of each slot, frozen at their first read. Those that cannot be opened are passed over. */
  *snapshots(): Iterable<Store> {
    for (let slot = 0; existsSync(this.pathOf(slot)); slot++) {
      let db, store;
      try {
        db = openDatabase(this.pathOf(slot), { readonly: true });
        if (db.pragma('user_version', { simple: true }) === this.format) store = new Store(db);
      } catch {
        // Its owner will mend it; the caller has the log to fall back on.
      }
      if (store) yield store;
      else db?.close();
    }
  }

  private openLocked(path: string, fresh: boolean, release: () => void): Store {
    if (fresh) for (const suffix of ['-wal', '-shm', '']) rmSync(path + suffix, { force: true });
    const db = openDatabase(path);
    try {
      const format = db.pragma('user_version', { simple: true });
      if (format !== 0 && format !== this.format) throw new DamagedStoreError(path, 'it has another format');
      // A crash may lose the last commits but never their order, and a store is allowed to lag.
      db.exec('PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
      db.exec('PRAGMA journal_size_limit = 33554432');
      if (format === 0) db.exec(`BEGIN; ${STORE_TABLE}; PRAGMA user_version = ${this.format}; COMMIT`);
      else checkStructure(db);
      return new Store(db, release);
    } catch (error) {
      db.close();
      if (fresh || isBusy(error) || /^SQLITE_(FULL|IOERR)/.test(codeOf(error) ?? '')) throw error;
      return this.openLocked(path, true, release);
    }
  }

  private pathOf(slot: number): string {
    return join(this.dir, `${this.name}${slot === 0 ? '' : `.${slot}`}.db`);
  }
}

/** A checksum guards a value that is found. Damage to the index hides a value instead, and only this shows it. */
function checkStructure(db: Database): void {
  db.exec('BEGIN; PRAGMA application_id = 0; ROLLBACK'); // A damaged header can make a file read-only.
  const table = db.prepare<[], string>(`SELECT sql FROM sqlite_schema WHERE name = 'items'`).pluck().get();
  if (table !== STORE_TABLE || db.pragma('integrity_check(1)', { simple: true }) !== 'ok')
    throw new DamagedStoreError(db.name, 'it fails its integrity check');
}
