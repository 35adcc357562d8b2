/** A stream that has been silent for this long has paused. */
const PAUSE_MS = 1_000;
const LONGEST_LAG_MS = 10_000;
/** The partitions of a process share its thread, so their saves keep apart and do not add up to one long stop. */
const APART_MS = 1_000;

let anySavedAt = -Infinity;

/**
 * When a server saves its store. A save holds up the messages behind it, and the store is allowed to lag. So it is
 * saved when a stream begins, pauses or has gone on for long, and never in the middle of a transaction.
 */
export class SaveSchedule {
  private savedAt = -Infinity;
  private requestedAt = -Infinity;
  private suspendedAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private failure: { error: unknown } | undefined;

  constructor(private readonly save: () => void) {}

  /** Before any work on the store. Throws what a save has met since the last. */
  suspend(): void {
    clearTimeout(this.timer);
    this.suspendedAt = performance.now();
    if (this.failure) throw this.failure.error;
  }

  /** After the work has been committed to the log. */
  request(mayWait: boolean): void {
    const now = performance.now();
    const isStreaming = mayWait && this.suspendedAt - this.requestedAt < PAUSE_MS;
    this.requestedAt = now;
    const isOverdue = now - this.savedAt >= LONGEST_LAG_MS && now - anySavedAt >= APART_MS;
    if (!isStreaming || isOverdue) return this.saveNow();
    this.timer = setTimeout(() => {
      try {
        this.saveNow();
      } catch (error) {
        this.failure = { error };
      }
    }, PAUSE_MS);
  }

  /** Drops a save that is still to come. The next owner reads those events again. */
  cancel(): void {
    clearTimeout(this.timer);
  }

  private saveNow(): void {
    this.save();
    anySavedAt = this.savedAt = performance.now();
  }
}
