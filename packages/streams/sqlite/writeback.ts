import { close, fdatasync, openSync } from 'node:fs';

const STEP_BYTES = 4 * 1024 * 1024;

/**
 * Has the disk take a growing WAL while its transaction is still being written, so that the commit's own sync finds
 * little left. Nothing depends on it, and a failure is dropped. Hence only on Linux, which reports a failed write to
 * every open descriptor: elsewhere ours might take the report from SQLite's.
 */
export class Writeback {
  private unsynced = 0;
  private isSyncing = false;

  constructor(private readonly path: string) {}

  noteWritten(bytes: number): void {
    this.unsynced += bytes;
    if (this.unsynced < STEP_BYTES || this.isSyncing || process.platform !== 'linux') return;
    this.unsynced = 0;
    this.isSyncing = true;
    try {
      const file = openSync(this.path, 'r');
      fdatasync(file, () => close(file, () => (this.isSyncing = false)));
    } catch {
      this.isSyncing = false;
    }
  }

  noteCommitted(): void {
    this.unsynced = 0;
  }
}
