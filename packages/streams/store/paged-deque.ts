import { SlotDeque } from '../../domain/fifo/index.js';
import type { Avro } from '../avro/index.js';
import type { Store } from './store.js';

const PAGE = 64;
const CLEAN_PAGES_KEPT = 16;
/** As from a lone message. The next will change the same page, so it is not encoded for each. */
const FEW_CHANGES = 4;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A deque kept in a store, a page at a time. Changes stay in memory until `save`, so a reader can rewind one. */
export class PagedDeque<T> extends SlotDeque<T> {
  private readonly clean = new Map<number, T[]>();
  private readonly dirty = new Map<number, T[]>();
  private lastSet: { page: number; slots: T[] } | undefined;
  private saved: Span;
  private changes = 0;
  private firstSet = Infinity;

  constructor(
    private readonly store: Store,
    private readonly prefix: string,
    private readonly pageType: Avro<readonly T[]>,
    span: Span,
  ) {
    super(span.start, span.end);
    this.saved = span;
  }

  /** Writes what changed, and returns what to open it with next time. */
  save(): Span {
    if (this.changes === 0 && this.start === this.saved.start && this.end === this.saved.end)
      return this.saved;
    const { first, last } = pagesOf(this);
    const saved = pagesOf(this.saved);
    for (let page = saved.first; page <= saved.last && page < first; page++)
      this.store.delete(this.prefix + String(page));
    for (let page = saved.last; page >= saved.first && page > last; page--)
      this.store.delete(this.prefix + String(page));
    for (const [page, slots] of this.dirty) {
      if (page < first || page > last) continue;
      const items = slots.slice(Math.max(this.start - page * PAGE, 0), this.end - page * PAGE);
      if (this.changes <= FEW_CHANGES) this.store.putLazily(this.prefix + String(page), this.pageType, items);
      else this.store.put(this.prefix + String(page), this.pageType, items);
    }
    // A page's items are counted back from its end, so a page that lost its tail must be written too.
    if (this.length > 0 && !this.dirty.has(last) && this.end < this.saved.end) {
      const items = this.load(last).slice(Math.max(this.start - last * PAGE, 0), this.end - last * PAGE);
      this.store.put(this.prefix + String(last), this.pageType, items);
    }
    // The next change will be at an end too, so those pages stay.
    const firstSlots = this.dirty.get(first) ?? this.clean.get(first);
    const lastSlots = this.dirty.get(last) ?? this.clean.get(last);
    this.dirty.clear();
    this.clean.clear();
    if (firstSlots) this.clean.set(first, firstSlots);
    if (lastSlots) this.clean.set(last, lastSlots);
    this.lastSet = undefined;
    this.changes = 0;
    this.firstSet = Infinity;
    return (this.saved = { start: this.start, end: this.end });
  }

  /** The first saved slot that has been set anew or popped since, if any has. */
  get firstChanged(): number | undefined {
    const first = Math.min(this.firstSet, this.end);
    return first < this.saved.end ? first : undefined;
  }

  /** Some of its slots as they were last saved, for reading and rewinding only. */
  viewOfSaved({ start, end }: Span): PagedDeque<T> {
    return Object.assign(new PagedDeque(this.store, this.prefix, this.pageType, this.saved), { start, end });
  }

  protected get(slot: number): T {
    const page = Math.floor(slot / PAGE);
    const slots =
      page === this.lastSet?.page ? this.lastSet.slots : (this.dirty.get(page) ?? this.load(page));
    const item = slots[slot - page * PAGE];
    if (item === undefined) throw this.store.damaged('a page is short');
    return item;
  }

  protected set(slot: number, item: T): void {
    const page = Math.floor(slot / PAGE);
    if (page !== this.lastSet?.page) {
      this.lastSet = { page, slots: this.dirty.get(page) ?? this.load(page) };
      this.dirty.set(page, this.lastSet.slots);
    }
    this.lastSet.slots[slot - page * PAGE] = item;
    this.changes++;
    if (slot < this.firstSet) this.firstSet = slot;
  }

  private load(page: number): T[] {
    const cached = this.clean.get(page);
    if (cached) return cached;
    const slots = new Array<T>(PAGE);
    const { first, last } = pagesOf(this.saved);
    if (page >= first && page <= last) {
      const items = this.store.need(this.prefix + String(page), this.pageType);
      const at = Math.min(this.saved.end - page * PAGE, PAGE) - items.length;
      items.forEach((item, i) => (slots[at + i] = item));
    }
    if (this.clean.size >= CLEAN_PAGES_KEPT) this.clean.clear();
    this.clean.set(page, slots);
    return slots;
  }
}

/** The first and last page; for an empty span, a range that holds none. */
function pagesOf({ start, end }: Span): { first: number; last: number } {
  return end > start
    ? { first: Math.floor(start / PAGE), last: Math.floor((end - 1) / PAGE) }
    : { first: Infinity, last: -Infinity };
}
