import { Worker } from 'node:worker_threads';
import { bindingPath } from './binding.js';

/** Only for a thread that never starts. */
const LONGEST_WAIT_MS = 60_000;

/** A failure is dropped: nothing depends on the copy, and the next one that SQLite makes itself meets it again. */
const COPY_WALS = `
  const { parentPort, workerData: sqlite } = require('node:worker_threads');
  function copy(path) {
    require('node:fs').accessSync(path); // Opening would create a file that has been deleted.
    const db = new (require(sqlite).DatabaseSync)(path, { timeout: 5000 });
    try {
      db.exec('PRAGMA synchronous = FULL');
      // A commit that lands during one pass leaves the rest, and the sync, to the next.
      for (let pass = 0; pass < 3; pass++) db.exec('PRAGMA wal_checkpoint(PASSIVE)');
    } finally {
      db.close();
    }
  }
  parentPort.on('message', ({ path, isBusy }) => {
    try {
      copy(path);
    } catch {}
    Atomics.store(isBusy, 0, 0);
    Atomics.notify(isBusy, 0);
  });`;

/** One serves every file, because starting a thread costs about as much as a copy. */
let thread: Worker | undefined;

/** A WAL that is being copied into its database, on another thread. */
export class BackgroundCheckpoint {
  /** Holds 1 until the thread has closed the file. */
  private readonly isBusy = new Int32Array(new SharedArrayBuffer(4)).fill(1);
  private readonly thread: Worker | undefined;

  /** Never throws: the commit before it stands, and must not look failed. */
  constructor(path: string) {
    this.thread = thread ??= startThread();
    this.thread?.postMessage({ path, isBusy: this.isBusy });
  }

  get isDone(): boolean {
    return Atomics.load(this.isBusy, 0) === 0 || !this.thread || this.thread !== thread;
  }

  wait(): void {
    if (!this.isDone) Atomics.wait(this.isBusy, 0, 1, LONGEST_WAIT_MS);
  }
}

function startThread(): Worker | undefined {
  try {
    const started = new Worker(COPY_WALS, { eval: true, workerData: bindingPath(), env: {}, execArgv: [] });
    started.on('error', () => (thread = undefined)).unref();
    return started;
  } catch {
    return undefined;
  }
}
