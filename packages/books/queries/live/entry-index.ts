import {
  type LedgerName,
  type Outstanding,
  isInRunTotal,
  runIdOfEntry,
  subjectOf,
  total,
} from '../../../domain/journal/index.js';
import * as a from '../../../streams/avro/index.js';
import type { Entry } from '../../../streams/events/index.js';
import type { Processor } from '../../../streams/pipeline/index.js';
import { type Store, sortable } from '../../../streams/store/index.js';

const subtotal = a.record(
  'Subtotal',
  "One ledger's entries in one run. They lie together, from one offset until another.",
  {
    runId: a.string,
    account: a.string,
    currency: a.string,
    isRealized: a.boolean,
    entries: a.long,
    gain: a.amount,
    loss: a.amount,
    from: a.long,
    until: a.long,
    summaries: [
      a.array(a.record('Summary', '', { id: a.string, firstDate: a.optional(a.date) })),
      "A closed period's comes first.",
    ],
    cutOff: a.optional(a.date),
    differencesThrough: a.long,
    markOffset: a.long,
    reverses: [a.optional(a.string), 'The run whose entries these take back.'],
  },
);

export type Subtotal = a.Infer<typeof subtotal>;

const sums = a.record('Sums', '', { gain: a.amount, loss: a.amount });

/** The offset of every 500th entry is kept, so that a page of a long list is read from near its start. */
const STRIDE = 500;

/** One partition of `gl.entries` or `gl.proofs`: where each entry is, and what each run holds of each ledger. */
export class EntryIndex implements Processor<Entry> {
  private open: Subtotal | undefined;

  constructor(
    private readonly store: Store,
    private readonly arePosted: boolean,
  ) {}

  handle(entry: Entry, offset: number): undefined {
    const { store } = this;
    const key = subtotalKey(entry);
    if (this.open && subtotalKey(this.open) !== key) this.save();
    const before = this.open ?? store.get(key, subtotal) ?? emptySubtotal(entry, offset);
    const added = isInRunTotal(entry) ? total([before, entry]) : {};
    const summaries = entry.date === null ? [...before.summaries, entry] : before.summaries;
    this.open = { ...before, ...added, summaries, entries: before.entries + 1, until: offset + 1 };
    store.put(`entry/${entry.id}`, a.long, offset);
    if (before.entries % STRIDE === 0 && before.entries > 0)
      store.put(`stride/${key}/${before.entries}`, a.long, offset);
    if (this.arePosted && entry.kind === 'realized' && entry.date !== null)
      store.put(detailKey(before, subjectOf(entry)), a.string, entry.id);
  }

  save(): boolean {
    const { open, store } = this;
    if (open) store.put(subtotalKey(open), subtotal, open);
    if (open?.isRealized && this.arePosted) this.settle(open);
    this.open = undefined;
    return true;
  }

  offsetOf(id: string): number | undefined {
    return this.store.get(`entry/${id}`, a.long);
  }

  subtotalsIn(runId: string): Subtotal[] {
    return this.scan(`subtotal/${runId}/`);
  }

  /** The nearest offset at or before a subtotal's nth entry, and how many entries lie between. */
  seek(within: Subtotal, nth: number): { from: number; skip: number } {
    const skip = nth % STRIDE;
    return {
      from:
        nth < STRIDE ? within.from : this.store.need(`stride/${subtotalKey(within)}/${nth - skip}`, a.long),
      skip,
    };
  }

  /** The final runs that have posted realized differences of a ledger, oldest first, and when each was reversed. */
  settlements(ledger: LedgerName): (Subtotal & { reversedAt: number | null })[] {
    const all = this.scan(settlementsOf(ledger));
    const reversedAt = new Map(all.map(({ reverses, markOffset }) => [reverses, markOffset]));
    return all
      .filter(({ reverses }) => reverses === null)
      .map((each) => ({ ...each, reversedAt: reversedAt.get(each.runId) ?? null }));
  }

  /** The realized gains and losses of a ledger that have been posted, if any have. */
  posted(ledger: LedgerName): Outstanding | undefined {
    return this.store.get(`posted/${nameOf(ledger)}`, sums);
  }

  /** Undefined where the subject's changes came to nothing in that run. */
  entryIdFor(settlement: Subtotal, { date, subject }: { date: string; subject: string }): string | undefined {
    const { summaries } = settlement;
    const summary = summaries.findLast(({ firstDate }) => (firstDate ?? '') <= date) ?? summaries[0];
    return summary?.id ?? this.store.get(detailKey(settlement, subject), a.string);
  }

  /** A subtotal that spans fetches comes here once for each, so only what it has gained is added. */
  private settle(grown: Subtotal): void {
    const { store } = this;
    const key = settlementsOf(grown) + sortable(grown.markOffset);
    const { gain = 0n, loss = 0n } = store.get(key, subtotal) ?? {};
    const added = { gain: grown.gain - gain, loss: grown.loss - loss };
    const before = this.posted(grown);
    store.put(`posted/${nameOf(grown)}`, sums, before ? total([before, added]) : added);
    store.put(key, subtotal, grown);
  }

  private scan(prefix: string): Subtotal[] {
    return Array.from(this.store.scan(prefix, subtotal), ([, found]) => found);
  }
}

const nameOf = ({ account, currency }: LedgerName) => JSON.stringify(account) + currency;
const subtotalKey = (of: LedgerName & { runId: string }) => `subtotal/${of.runId}/${nameOf(of)}`;
const settlementsOf = (ledger: LedgerName) => `settlement/${nameOf(ledger)}/`;
const detailKey = (within: Subtotal, subject: string) =>
  `detail/${within.runId}/${nameOf(within)}/${subject}`;

function emptySubtotal(first: Entry, offset: number): Subtotal {
  const { runId, account, currency, cutOff, differencesThrough, markOffset } = first;
  const kind = { isRealized: first.kind === 'realized', summaries: [] };
  const reverses = first.reverses && runIdOfEntry(first.reverses);
  const nothing = { entries: 0, gain: 0n, loss: 0n, from: offset, until: offset };
  return { runId, account, currency, cutOff, differencesThrough, markOffset, reverses, ...kind, ...nothing };
}
