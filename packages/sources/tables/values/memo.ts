const ENTRIES = 20_000;

/** Remembers what cells were read as. A ledger has few dates and currencies, and repeats them in runs. */
export class Memo<T> {
  readonly #values = new Map<string, T>();
  #lastCell: string | undefined;
  #last: T | undefined;

  get(cell: string): T | undefined {
    if (cell === this.#lastCell) return this.#last;
    this.#lastCell = cell;
    return (this.#last = this.#values.get(cell));
  }

  set(cell: string, value: T): T {
    if (this.#values.size >= ENTRIES) this.#values.clear();
    this.#values.set(detached(cell), value);
    this.#lastCell = undefined;
    return value;
  }
}

/** A copy to keep. V8 keeps the whole chunk of a file alive for as long as a slice of it lives. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text, 'utf16le').toString('utf16le');
}
