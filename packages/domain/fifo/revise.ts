import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { Ledger } from './ledger.js';
import type { Match } from './lots.js';
import { type Context, type Published, type Row, differenceIn } from './row.js';
import {
  type Position,
  type Rules,
  type WorkItem,
  comparePositions,
  isFolded,
  keyOf,
  orderOf,
  startOf,
} from './work-file.js';

export const BEGINNING = startOf('');

export interface Changes {
  /** No row before this position changes. */
  readonly from: Position;
  /** By `keyOf`: a movement as it now stands, or null if it is gone. */
  readonly items: ReadonlyMap<string, WorkItem | null>;
  /** Set if `items` is the whole ledger, or if the rules have changed; `from` is then the beginning. */
  readonly isWhole?: boolean;
  readonly rules?: Rules;
}

/** A difference that is new, changed or withdrawn. */
export interface Revision extends Published {
  readonly row: Row;
  /** None if the movement is gone or no longer uses any lot. */
  readonly matches: readonly Match[];
  readonly difference: Amount;
  readonly replaces: Amount;
}

/** What has been published and posted of a ledger's differences. */
export interface History {
  /** The offset of the input that is being applied. */
  readonly now: number;
  /** Whether a final run has posted what was published at that offset for a movement of that date. */
  isPosted(date: IsoDate, revisedAt: number): boolean;
  /** Of movements that have left the ledger, so that their revisions go on if they return. */
  getWithdrawn(item: WorkItem): Published | undefined;
  setWithdrawn(key: string, published: Published): void;
}

export function postedOf(
  published: Published,
  difference: Amount,
  date: IsoDate,
  history: Pick<History, 'isPosted'>,
): Amount {
  return history.isPosted(date, published.revisedAt) ? difference : published.postedBefore;
}

/**
 * Values the ledger again from the first change on, and yields only the differences that changed. On a long
 * ledger it also yields nothing now and then, which lets the caller pause.
 */
export function* revise(
  ledger: Ledger,
  changes: Changes,
  context: Context,
  history: History,
): Iterable<Revision | undefined> {
  const { sameDay } = changes.rules ?? ledger.state.rules;
  const from = sameDay === 'listed' ? changes.from : startOf(changes.from.date);
  const before = new Map<string, Row>();
  const items: WorkItem[] = [];
  for (const row of ledger.rewind((item) => comparePositions(item, from) >= 0)) {
    const key = keyOf(row.item);
    before.set(key, row);
    if (!changes.isWhole && !changes.items.has(key)) items.push(row.item);
  }
  for (const item of changes.items.values()) if (item) items.push(item);
  if (changes.rules) ledger.adopt(changes.rules);

  for (const item of items.sort(orderOf(sameDay))) {
    const old = before.size > 0 ? before.get(keyOf(item)) : undefined;
    if (old) before.delete(keyOf(item));
    const last = old ?? history.getWithdrawn(item);
    const replaces = old ? differenceIn(old) : 0n;
    const posted = last?.revision ? postedOf(last, replaces, item.date, history) : 0n;
    const row = ledger.append(item, context, isFolded(item.date, ledger.state.rules) ? posted : 0n);
    if (isSameDifference(row, old)) {
      if (last) {
        row.revision = last.revision;
        row.revisedAt = last.revisedAt;
        row.postedBefore = last.postedBefore;
      }
    } else {
      const revision = (row.revision = (last?.revision ?? 0) + 1);
      const revisedAt = (row.revisedAt = history.now);
      const postedBefore = (row.postedBefore = posted);
      yield {
        row,
        matches: matchesOf(row),
        difference: differenceIn(row),
        replaces,
        revision,
        revisedAt,
        postedBefore,
      };
    }
    if (ledger.state.rows.length % 4096 === 0) yield;
  }
  for (const [key, old] of before) {
    if (isSameDifference(undefined, old)) {
      if (old.revision > 0) history.setWithdrawn(key, old);
      continue;
    }
    const replaces = differenceIn(old);
    const postedBefore = postedOf(old, replaces, old.item.date, history);
    const published = { revision: old.revision + 1, revisedAt: history.now, postedBefore };
    history.setWithdrawn(key, published);
    yield { ...published, row: old, matches: NONE, difference: 0n, replaces };
  }
}

const NONE: readonly Match[] = [];

export const matchesOf = (row: Row | undefined): readonly Match[] => row?.booking?.matches ?? NONE;

function isSameDifference(row: Row | undefined, old: Row | undefined): boolean {
  if (row?.foldedDifference) return old !== undefined && row.foldedDifference === differenceIn(old);
  const now = matchesOf(row);
  const then = matchesOf(old);
  if (now.length !== then.length || old?.foldedDifference) return false;
  if (!row || !old || now.length === 0) return true;
  return (
    row.item.amount === old.item.amount &&
    row.value?.baseAmount === old.value?.baseAmount &&
    now.every((match, i) => isSameMatch(match, then[i]))
  );
}

function isSameMatch({ lot, movementBase }: Match, other: Match | undefined): boolean {
  return (
    movementBase === other?.movementBase &&
    lot.amount === other.lot.amount &&
    lot.baseAmount === other.lot.baseAmount &&
    lot.id === other.lot.id &&
    lot.date === other.lot.date
  );
}
