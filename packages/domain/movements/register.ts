import type { IsoDate } from '../calendar/index.js';
import {
  type Changes,
  type Feed,
  type Position,
  type WorkItem,
  comparePositions,
  keyOf,
} from '../fifo/index.js';
import { type Claim, isSameContent, itemOf, itemOfClaim, resolveGroup, sourceOf } from './cancels.js';
import type { Arrival, PershingFacts } from './movement.js';

/** One ledger's Pershing records, by id and by group. */
export interface Claims {
  get(id: string): Claim | undefined;
  put(claim: Claim, replacing: Claim | undefined): void;
  group(name: string): Claim[];
  hasCancel(group: string): boolean;
}

export interface RegisterState {
  arrivals: number;
  feeds: readonly Feed[];
}

/** Tells new movements from repeats, corrections and cancels, and gathers what they change in one ledger. */
export class Register {
  private readonly items = new Map<string, WorkItem | null>();
  private from: Position | undefined;

  /** @param itemsSince The work file's items from that date on, before any of these changes. */
  constructor(
    private readonly state: RegisterState,
    private readonly claims: Claims,
    private readonly itemsSince: (date: IsoDate) => Iterable<WorkItem>,
  ) {}

  /** Takes the ledger's movements from one file or message, in the order in which they happened. */
  admit(movements: readonly Arrival[]): void {
    const feed = movements[0]?.feed;
    if (feed === undefined) return;
    if (!this.state.feeds.includes(feed)) this.state.feeds = [...this.state.feeds, feed];
    if (feed === 'ledger') this.admitRows(movements);
    else this.admitClaims(movements);
  }

  get changes(): Changes | undefined {
    return this.from && { from: this.from, items: this.items };
  }

  /** A row's date is part of its identity, so the work file itself says whether we have it. */
  private admitRows(movements: readonly Arrival[]): void {
    const since = movements.reduce((least, { date }) => (date < least ? date : least), '9999');
    const known = new Map<string, WorkItem>();
    for (const item of this.itemsSince(since)) known.set(keyOf(item), item);
    const numbered = new Set<string>();
    const counts = new Map<string, number>();
    for (const movement of movements) {
      // A document can have several lines, told apart by how many came before in the file.
      const name = movement.identity ?? movement.document ?? '';
      let id = `${name}#1`;
      let key = `${movement.date}/${id}`;
      if (numbered.has(key)) {
        const count = (counts.get(key) ?? 1) + 1;
        counts.set(key, count);
        id = `${name}#${count}`;
        key = `${movement.date}/${id}`;
      } else {
        numbered.add(key);
      }
      const old = this.items.get(key) ?? known.get(key);
      if (old && isSameContent(old, movement)) continue;
      const corrects = old?.flaw === null ? old.source : null;
      this.put(key, itemOf(movement, id, old?.arrival ?? this.state.arrivals++, corrects));
    }
  }

  private admitClaims(movements: readonly Arrival[]): void {
    const before = new Map<string, WorkItem[]>();
    const counts = new Map<string, number>();
    for (const movement of movements) {
      const facts = movement.pershing;
      if (!facts) continue;
      const name = movement.identity ?? '';
      // A message has its own time, so one seen twice is a repeat. Equal rows of a nightly file are not.
      const count = movement.feed === 'gact' ? 1 : (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      this.admitClaim(`${name}@${count}`, movement, facts, before);
    }
    for (const [group, items] of before) this.replace(items, resolveGroup(this.claims.group(group)));
  }

  /** `before` keeps what each group that must be resolved again amounted to. */
  private admitClaim(
    id: string,
    movement: Arrival,
    facts: PershingFacts,
    before: Map<string, WorkItem[]>,
  ): void {
    const old = this.claims.get(id);
    if (old && old.facts.stamp > facts.stamp) return; // An older file that came late corrects nothing.
    if (old && isSameContent(old.movement, movement) && old.facts.isCancel === facts.isCancel) {
      if (old.facts.stamp < facts.stamp) this.claims.put({ ...old, facts }, old);
      return;
    }
    const corrects = old?.movement.flaw === null ? sourceOf(old.movement) : null;
    const claim = { id, arrival: old?.arrival ?? this.state.arrivals++, movement, facts, corrects };
    // Most entries touch no other, and a group of equal fees can be long: leave it unread.
    if (
      !old &&
      !facts.isTrade &&
      !facts.isCancel &&
      !before.has(facts.group) &&
      !this.claims.hasCancel(facts.group)
    ) {
      this.replace([], [itemOfClaim(claim)]);
    } else {
      for (const group of [facts.group, old?.facts.group ?? facts.group]) {
        if (!before.has(group)) before.set(group, resolveGroup(this.claims.group(group)));
      }
    }
    this.claims.put(claim, old);
  }

  private replace(before: readonly WorkItem[], after: readonly WorkItem[]): void {
    const gone = new Map(before.map((item) => [keyOf(item), item]));
    for (const item of after) {
      const key = keyOf(item);
      const old = gone.get(key);
      gone.delete(key);
      if (old && isSameItem(old, item)) continue;
      if (old) this.reach(old);
      this.put(key, item);
    }
    for (const [key, old] of gone) {
      this.reach(old);
      // A correction can move a record to another group, which may already have put it back.
      const current = this.items.get(key);
      if (!current || isSameItem(current, old)) this.items.set(key, null);
    }
  }

  private put(key: string, item: WorkItem): void {
    this.items.set(key, item);
    this.reach(item);
  }

  private reach(position: Position): void {
    if (!this.from || comparePositions(position, this.from) < 0) this.from = position;
  }
}

function isSameItem(a: WorkItem, b: WorkItem): boolean {
  return (
    isSameContent(a, b) &&
    comparePositions(a, b) === 0 &&
    a.source.fileId === b.source.fileId &&
    a.source.line === b.source.line &&
    a.corrects?.fileId === b.corrects?.fileId
  );
}
