/** A list that changes only at its ends. The lot engine's is paged, so a long one costs only what is touched. */
export interface Deque<T> {
  readonly length: number;
  first(): T | undefined;
  last(): T | undefined;
  /** The item so many places from the first. */
  at(index: number): T | undefined;
  push(item: T): void;
  pop(): T | undefined;
  unshift(item: T): void;
  shift(): T | undefined;
  forwards(): Iterable<T>;
  backwards(): Iterable<T>;
}

/** A deque over any numbered slots. It holds those from `start` up to `end`. */
export abstract class SlotDeque<T> implements Deque<T> {
  constructor(
    public start = 0,
    public end = 0,
  ) {}

  protected abstract get(slot: number): T;
  protected abstract set(slot: number, item: T): void;

  get length(): number {
    return this.end - this.start;
  }

  first(): T | undefined {
    return this.length > 0 ? this.get(this.start) : undefined;
  }

  last(): T | undefined {
    return this.length > 0 ? this.get(this.end - 1) : undefined;
  }

  at(index: number): T | undefined {
    return index >= 0 && index < this.length ? this.get(this.start + index) : undefined;
  }

  push(item: T): void {
    this.set(this.end++, item);
  }

  pop(): T | undefined {
    return this.length > 0 ? this.get(--this.end) : undefined;
  }

  unshift(item: T): void {
    this.set(--this.start, item);
  }

  shift(): T | undefined {
    return this.length > 0 ? this.get(this.start++) : undefined;
  }

  *forwards(): Iterable<T> {
    for (let slot = this.start; slot < this.end; slot++) yield this.get(slot);
  }

  *backwards(): Iterable<T> {
    for (let slot = this.end - 1; slot >= this.start; slot--) yield this.get(slot);
  }
}

export class MemoryDeque<T> extends SlotDeque<T> {
  private readonly slots: T[] = [];

  protected get(slot: number): T {
    return this.slots[slot] as T;
  }

  protected set(slot: number, item: T): void {
    this.slots[slot] = item;
  }
}
