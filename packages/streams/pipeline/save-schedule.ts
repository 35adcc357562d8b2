const INTERVAL_MS = 1_000;

/**
 * When a server saves its store. To save after every few messages would delay the next ones, and the store is allowed
 * to lag. Under a steady stream it is saved once a second, and never in the middle of a transaction.
 */
export class SaveSchedule {
  private savedAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private failure: { error: unknown } | undefined;

  constructor(private readonly save: () => void) {}

  /** Before any work on the store. Throws what a save has met since the last. */
  suspend(): void {
    clearTimeout(this.timer);
    if (this.failure) throw this.failure.error;
  }

  /** After the work has been committed to the log. */
  request(mayWait: boolean): void {
    const wait = this.savedAt + INTERVAL_MS - performance.now();
    if (!mayWait || wait <= 0) return this.saveNow();
    this.timer = setTimeout(() => {
      try {
        this.saveNow();
      } catch (error) {
        this.failure = { error };
      }
    }, wait);
  }

  /** Drops a save that is still to come. The next owner reads those few events again. */
  cancel(): void {
    clearTimeout(this.timer);
  }

  private saveNow(): void {
    this.save();
    this.savedAt = performance.now();
  }
}
