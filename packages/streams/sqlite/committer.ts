import { close, openSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { BackgroundCheckpoint } from './checkpointer.js';
import type { Database } from './database.js';
import { Writeback } from './writeback.js';

/** Below this, starting a thread costs more than the copying that it would take over. */
const LARGE_BYTES = 8 * 1024 * 1024;
/** SQLite's default of 1,000 stalls a stream of lone messages for tens of milliseconds at a time. */
const AUTO_CHECKPOINT_PAGES = 100;

/**
 * Commits on a connection in WAL mode. SQLite follows a large commit by copying the WAL into the database, which
 * takes as long again and makes nothing more durable. So another thread does that copying.
 */
export class Committer {
  private uncommitted = 0;
  private readonly walPath: string;
  private readonly writeback: Writeback;
  /** Set for as long as SQLite's own copying is off. */
  private checkpoint: BackgroundCheckpoint | undefined;

  constructor(private readonly db: Database) {
    this.walPath = `${resolve(db.path)}-wal`;
    this.writeback = new Writeback(this.walPath);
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
    if (this.checkpoint?.isDone) {
      this.checkpoint = undefined;
      this.db.set(`wal_autocheckpoint = ${AUTO_CHECKPOINT_PAGES}`);
    }
    if (!isLarge || this.checkpoint) return this.db.exec('COMMIT');
    this.db.exec('PRAGMA wal_autocheckpoint = 0; COMMIT');
    this.checkpoint = new BackgroundCheckpoint(resolve(this.db.path));
  }

  /** Waits for the thread first, because the file may be deleted next. */
  close(): void {
    this.checkpoint?.wait();
    const wal = keptOpen(this.walPath);
    try {
      this.db.close();
    } finally {
      if (wal !== undefined) close(wal, () => undefined);
    }
  }
}

/**
 * Closing a database deletes its WAL, and freeing a large file takes about a millisecond a megabyte. That falls to
 * whoever closes the file last, which can then be a background thread. Windows would keep the name in use meanwhile.
 */
function keptOpen(path: string): number | undefined {
  try {
    return process.platform !== 'win32' && statSync(path).size >= LARGE_BYTES
      ? openSync(path, 'r')
      : undefined;
  } catch {
    return undefined;
  }
}
