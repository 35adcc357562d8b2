import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { bindingPath } from './binding.js';
import type { Database } from './database.js';
import { Writeback } from './writeback.js';

/** Below this, starting a thread costs more than the copying that it would take over. */
const LARGE_BYTES = 8 * 1024 * 1024;
/** SQLite's default of 1,000 stalls a stream of lone messages for tens of milliseconds at a time. */
const AUTO_CHECKPOINT_PAGES = 100;
/** Only for a thread that never starts. */
const LONGEST_WAIT_MS = 60_000;

/** A failure is dropped: nothing depends on the copy, and the next one that SQLite makes itself meets it again. */
const COPY_WAL = `
  const { sqlite, path, isBusy } = require('node:worker_threads').workerData;
  let db;
  try {
    require('node:fs').accessSync(path); // Opening would create a file that has been deleted.
    db = new (require(sqlite).DatabaseSync)(path, { timeout: 5000 });
    db.exec('PRAGMA synchronous = FULL');
    // A commit that lands during one pass leaves the rest, and the sync, to the next.
    for (let pass = 0; pass < 3; pass++) db.exec('PRAGMA wal_checkpoint(PASSIVE)');
  } finally {
    db?.close();
    Atomics.store(isBusy, 0, 0);
    Atomics.notify(isBusy, 0);
  }`;

/**
 * Commits on a connection in WAL mode. SQLite follows a large commit by copying the WAL into the database, which
 * takes as long again and makes nothing more durable. So another thread does that copying.
 */
export class Committer {
  private uncommitted = 0;
  private readonly writeback: Writeback;
  /** Holds 1 while the thread has the file open. Set for as long as SQLite's own copying is off. */
  private isBusy: Int32Array | undefined;

  constructor(private readonly db: Database) {
    this.writeback = new Writeback(`${resolve(db.path)}-wal`);
    db.set(`wal_autocheckpoint = ${AUTO_CHECKPOINT_PAGES}`);
  }

  noteWritten(bytes: number): void {
    this.uncommitted += bytes;
    this.writeback.noteWritten(bytes);
  }

  commit(isWithoutWal = false): void {
    const isLarge = !isWithoutWal && this.uncommitted >= LARGE_BYTES;
    this.uncommitted = 0;
    this.writeback.noteCommitted();
    if (this.isBusy && Atomics.load(this.isBusy, 0) === 0) {
      this.isBusy = undefined;
      this.db.set(`wal_autocheckpoint = ${AUTO_CHECKPOINT_PAGES}`);
    }
    if (!isLarge || this.isBusy) return this.db.exec('COMMIT');
    const isBusy = (this.isBusy = new Int32Array(new SharedArrayBuffer(4)));
    this.db.exec('PRAGMA wal_autocheckpoint = 0; COMMIT');
    const workerData = { sqlite: bindingPath(), path: resolve(this.db.path), isBusy };
    isBusy[0] = 1;
    const giveUp = () => (isBusy[0] = 0);
    try {
      new Worker(COPY_WAL, { eval: true, workerData, env: {}, execArgv: [] }).on('error', giveUp);
    } catch {
      giveUp(); // The commit stands, so it must not look failed.
    }
  }

  /** Waits for the thread first, because the file may be deleted next. */
  close(): void {
    if (this.isBusy) Atomics.wait(this.isBusy, 0, 1, LONGEST_WAIT_MS);
    this.db.close();
  }
}
