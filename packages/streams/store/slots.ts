import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../domain/errors/index.js';
import { Database, isBusy, tryLock } from '../sqlite/index.js';
import { DamagedStoreError, explainStoreError } from './errors.js';
import { StoreFile } from './file.js';
import { Store } from './store.js';

/** Ends the name of an empty file beside a store in which anyone, even a reader, has met damage. */
const DAMAGED = '.damaged';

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
        if (lock) return this.openLocked(path, fresh || existsSync(path + DAMAGED), lock.release.bind(lock));
      } catch (error) {
        lock?.release();
        throw explainStoreError(error, path);
      }
    }
  }

  /** Read-only views of each slot, frozen at their first read. Those that cannot be opened are passed over. */
  *snapshots(): Iterable<Store> {
    for (let slot = 0; existsSync(this.pathOf(slot)); slot++) {
      const path = this.pathOf(slot);
      if (existsSync(path + DAMAGED)) continue;
      let db, store;
      try {
        db = new Database(path, { readOnly: true });
        if (db.pragma('user_version') === this.format) store = new Store(fileOf(db));
      } catch {
        // Its owner will mend it; the caller has the log to fall back on.
      }
      if (store) yield store;
      else db?.close();
    }
  }

  private openLocked(path: string, fresh: boolean, release: () => void): Store {
    if (fresh) for (const suffix of ['-wal', '-shm', '', DAMAGED]) rmSync(path + suffix, { force: true });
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
      );
      if (format === 0) StoreFile.create(db, this.format);
      else db.exec('BEGIN; PRAGMA file.application_id = 0; ROLLBACK'); // A damaged header can make a file read-only.
      return new Store(fileOf(db), release);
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

function fileOf(db: Database): StoreFile {
  return new StoreFile(db, () => {
    try {
      writeFileSync(db.path + DAMAGED, '');
    } catch {
      // The next to read there meets the damage itself.
    }
  });
}
