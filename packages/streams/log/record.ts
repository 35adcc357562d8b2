/**
 * A record where it lies among the others of its batch. A Buffer for each would cost as much as decoding the event,
 * and the services never look at keys, so both are made only when asked for.
 */
export class LogRecord {
  /** @param keyLength Negative if it has no key. */
  constructor(
    readonly offset: number,
    readonly bytes: Buffer,
    private readonly keyAt: number,
    private readonly keyLength: number,
    readonly valueAt: number,
    readonly valueEnd: number,
  ) {}

  get keyBytes(): Buffer | null {
    return this.keyLength < 0 ? null : this.bytes.subarray(this.keyAt, this.keyAt + this.keyLength);
  }

  get key(): string | null {
    return this.keyBytes?.toString() ?? null;
  }

  /** Empty for a tombstone. */
  get value(): Buffer {
    return this.bytes.subarray(this.valueAt, this.valueEnd);
  }
}
