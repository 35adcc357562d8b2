import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../domain/errors/index.js';
import { Database, isBusy, tryLock } from '../sqlite/index.js';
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
        db = new Database(this.pathOf(slot), { readOnly: true });
        if (db.pragma('user_version') === this.format) store = new Store(db);
      } catch {
        // Its owner will mend it; the caller has the log to fall back on.
      }
      if (store) yield store;
      else db?.close();
    }
  }

  private openLocked(path: string, fresh: boolean, release: () => void): Store {
    if (fresh) for (const suffix of ['-wal', '-shm', '']) rmSync(path + suffix, { force: true });
    let db;
    try {
      db = new Database(path);
      const format = db.pragma('user_version');
      if (format !== 0 && format !== this.format) throw new DamagedStoreError(path, 'it has another format');
      // A crash may lose the last commits but never their order, and a store is allowed to lag.
      db.set(
        'page_size = 16384',
        'journal_mode = WAL',
        'synchronous = NORMAL',
        'journal_size_limit = 33554432',
        'cache_size = -16000',
      );
      if (format === 0)
        db.exec(
          `BEGIN; ${STORE_TABLE.replace('items', 'file.items')}; PRAGMA file.user_version = ${this.format}; COMMIT`,
        );
      else checkStructure(db);
      return new Store(db, release);
    } catch (error) {
      db?.close();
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
  db.exec('BEGIN; PRAGMA file.application_id = 0; ROLLBACK'); // A damaged header can make a file read-only.
  const table = db.prepare<[string]>(`SELECT sql FROM file.sqlite_schema WHERE name = 'items'`).get()?.[0];
  if (table !== STORE_TABLE || db.pragma('integrity_check(1)') !== 'ok')
    throw new DamagedStoreError(db.path, 'it fails its integrity check');
}
