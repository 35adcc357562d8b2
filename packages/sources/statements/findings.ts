import { InputError } from '../../domain/errors/index.js';

const LISTED = 20;

/** Gathers one file's faults and notices, so that a refusal can list more than the first. */
export class Findings {
  private readonly faults: InputError[] = [];
  private readonly notes = new Map<string, { text: string; count: number }>();
  private faultCount = 0;

  constructor(readonly file: string) {}

  error(line: number, reason: string, field?: string): InputError {
    return new InputError({ file: this.file, line, ...(field && { field }) }, reason);
  }

  fault(line: number, reason: string, field?: string): void {
    this.keep(this.error(line, reason, field));
  }

  /** Keeps an `InputError` as a fault, and goes on. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.keep(error);
      return undefined;
    }
  }

  /** Reads every item, so that each one's fault is listed. If one has any, the last is thrown. */
  each<T, R>(items: readonly T[], read: (item: T) => R): R[] {
    const results: R[] = [];
    let fault: InputError | undefined;
    for (const item of items) {
      try {
        results.push(read(item));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (fault) this.keep(fault);
        fault = error;
      }
    }
    if (fault) throw fault;
    return results;
  }

  /** A file can hold thousands of statements, so of each kind of notice only the first is worded. */
  notice(kind: string, line: number | null, text: string): void {
    const first = { text: `${this.file}${line === null ? '' : ` line ${line}`}: ${text}.`, count: 0 };
    const note = this.notes.get(kind) ?? first;
    note.count++;
    this.notes.set(kind, note);
  }

  get notices(): string[] {
    return Array.from(this.notes.values(), ({ text, count }) =>
      count > 1 ? `${text} The file has ${count - 1} more like it.` : text,
    );
  }

  throwFaults(): void {
    const [first, ...others] = this.faults;
    if (!first) return;
    const unlisted = this.faultCount - this.faults.length;
    const lines = [first.reason, ...others.map(({ message }) => message)];
    if (unlisted > 0) lines.push(`There are ${unlisted} more faults`);
    throw new InputError(first.place, lines.join('.\n'));
  }

  private keep(error: InputError): void {
    if (++this.faultCount <= LISTED) this.faults.push(error);
  }
}
