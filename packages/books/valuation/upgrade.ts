/**
 * Values every ledger under today's rules, and emits how that differs from what `fx.differences` last said.
 * What was emitted is read and not calculated again, so no earlier rule has to stay in the code.
 */
import {
  BEGINNING,
  type History,
  type Published,
  type WorkItem,
  keyOf,
  postedOf,
  revise,
} from '../../domain/fifo/index.js';
import { groupBy } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import { type EngineOutput, type Output, source } from '../../streams/events/index.js';
import type { Arrivals } from './arrivals.js';
import { ALL_LEDGERS, type Books } from './books.js';
import { type Stamp, differenceEvent, moreMatches } from './difference-events.js';
import type { Outputs } from './outputs.js';
import { RecordCounter } from './record-counts.js';
import { rulesFor } from './rules.js';
import { StoredAccount } from './stored-account.js';
import { type StoredLedger, differenceIdPrefix } from './stored-ledger.js';
import { NO_ITEMS, contextOf } from './valuer.js';

const emitted = a.record('Emitted', "A difference's latest revision.", {
  id: a.string,
  date: a.date,
  document: a.optional(a.string),
  difference: a.amount,
  amount: a.amount,
  baseAmount: a.optional(a.amount),
  rateSource: a.optional(a.string),
  source,
  matchCount: a.int,
  revision: a.int,
  revisedAt: a.long,
  postedBefore: a.amount,
});

type Emitted = a.Infer<typeof emitted>;

const EMITTED = 'emitted/';

const stands = ({ matchCount, difference }: Emitted) => matchCount > 0 || difference !== 0n;

/** Takes in the engine's output from before the upgrade, in order, with the runs that posted it. */
export async function recallEmitted(
  books: Books,
  events: AsyncIterable<Iterable<EngineOutput>>,
): Promise<void> {
  const { store, postings } = books;
  postings.clear();
  let lastMark = 0;
  for await (const fetched of events) {
    for (const event of fetched) {
      postings.note(event);
      if (event.type === 'run') lastMark = event.movementsOffset;
      if (event.type !== 'difference') continue;
      const last = event.revision > 1 ? store.get(EMITTED + event.id, emitted) : undefined;
      const postedBefore = last
        ? postedOf(last, last.difference, last.date, { isPosted: postings.of(event) })
        : 0n;
      store.put(EMITTED + event.id, emitted, { ...event, revisedAt: lastMark, postedBefore });
    }
  }
}

export function* upgradeBooks(
  books: Books,
  arrivals: Arrivals,
  rulesVersion: number,
  offset: number,
): Outputs {
  const stamp = { baseCurrency: books.base.code, rulesVersion, isUpgrade: true };
  for (const name of new Set(Array.from(books.ledgersWithBase(ALL_LEDGERS), ({ account }) => account))) {
    const account = new StoredAccount(books, arrivals, name);
    const register = account.admitAll();
    for (const ledger of account.ledgers()) {
      const found = register.ledgers.get(ledger.currency);
      const counter = new RecordCounter(books, ledger, found, true);
      const sums = { offset, differences: 0, net: 0n };
      for (const event of upgradeLedger(books, ledger, found?.items ?? NO_ITEMS, stamp, offset)) {
        if (event?.type === 'difference' && event.change !== 0n)
          [sums.differences, sums.net] = [sums.differences + 1, sums.net + event.change];
        yield event;
      }
      if (sums.differences > 0) ledger.changes = { ...ledger.changes, upgrade: sums };
      counter.save();
      ledger.save();
      yield;
    }
  }
  books.store.clear(EMITTED);
}

function* upgradeLedger(
  books: Books,
  ledger: StoredLedger,
  items: ReadonlyMap<string, WorkItem | null>,
  stamp: Stamp,
  now: number,
): Outputs {
  const last = emittedByKey(
    books,
    ledger,
    [...items.values()].filter((item) => item !== null),
  );
  const isPosted = books.postings.of(ledger);
  const asWithdrawn = (each: Emitted): Published =>
    stands(each)
      ? {
          revision: each.revision + 1,
          revisedAt: now,
          postedBefore: postedOf(each, each.difference, each.date, { isPosted }),
        }
      : each;
  // To the emptied ledger, every difference that was emitted is one that has been withdrawn and may return.
  const history: History = {
    now,
    isPosted,
    getWithdrawn(item) {
      const found = last.get(keyOf(item));
      return found && asWithdrawn(found);
    },
    setWithdrawn: () => undefined,
  };
  ledger.ledger.rewindTo('');
  ledger.forgetWithdrawn();
  const changes = {
    from: BEGINNING,
    items,
    isWhole: true,
    rules: rulesFor(books, ledger, ledger.register.spans),
  };
  for (const revised of revise(ledger.ledger, changes, contextOf(books, ledger), history)) {
    if (!revised) {
      yield;
      continue;
    }
    const { row } = revised;
    const old = last.get(keyOf(row.item));
    last.delete(keyOf(row.item));
    row.revision = (old?.revision ?? 0) + 1;
    const event = differenceEvent(
      ledger,
      { ...revised, revision: row.revision, replaces: old?.difference ?? 0n },
      stamp,
    );
    if (old && (row.booking ? isSame(old, event) : old.difference === event.difference)) {
      [row.revision, row.revisedAt, row.postedBefore] = [old.revision, old.revisedAt, old.postedBefore];
      continue;
    }
    yield event;
    yield* moreMatches(event, revised.matches);
  }
  const { account, currency } = ledger;
  for (const [key, old] of last) {
    const { revision, revisedAt, postedBefore } = asWithdrawn(old);
    ledger.setWithdrawn(key, { revision, revisedAt, postedBefore });
    if (!stands(old)) continue;
    const withdrawal = {
      difference: 0n,
      replaces: old.difference,
      change: -old.difference,
      matchCount: 0,
      matches: [],
    };
    yield { ...old, ...stamp, ...withdrawal, type: 'difference', account, currency, revision };
  }
}

const isSame = (old: Emitted, event: Output<'difference'>) =>
  old.difference === event.difference &&
  old.amount === event.amount &&
  old.baseAmount === event.baseAmount &&
  old.matchCount === event.matchCount;

/**
 * By the key of the movement that each belongs to now. Where the new rules identify a movement otherwise, it is
 * found by its record or its cash, and keeps the id that subscribers and posted entries know.
 */
function emittedByKey(
  { store }: Books,
  ledger: StoredLedger,
  items: readonly WorkItem[],
): Map<string, Emitted> {
  const prefix = differenceIdPrefix(ledger);
  const unclaimed = new Map(Array.from(store.scan(EMITTED + prefix, emitted), ([, each]) => [each.id, each]));
  const byKey = new Map<string, Emitted>();
  const claim = (item: WorkItem, found: Emitted | undefined) => {
    if (!found) return false;
    if (found.id !== ledger.differenceIdOf(item)) ledger.setDifferenceId(item, found.id);
    byKey.set(keyOf(item), found);
    return unclaimed.delete(found.id);
  };
  let left = items.filter((item) => !claim(item, unclaimed.get(ledger.differenceIdOf(item))));
  const likenesses = [
    ({ date, source: { fileId, line } }: WorkItem | Emitted) => `${date} ${fileId} ${line}`,
    ({ date, document, amount }: WorkItem | Emitted) => `${date} ${document} ${amount}`,
  ];
  for (const likeness of likenesses) {
    const alike = groupBy(unclaimed.values(), likeness);
    left = left.filter((item) => !claim(item, alike.get(likeness(item))?.shift()));
  }
  for (const each of unclaimed.values()) byKey.set(each.id.slice(prefix.length), each);
  return byKey;
}
