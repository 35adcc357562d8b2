import type { Amount } from '../money/index.js';
import type { Ledger, Row } from './ledger.js';
import { type Match, netDifference } from './lots.js';
import {
  type FindRate,
  type Position,
  type Rules,
  type WorkItem,
  comparePositions,
  keyOf,
} from './work-file.js';

export const BEGINNING: Position = { date: '', time: '', arrival: 0 };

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
export interface Revision {
  readonly row: Row;
  /** None if the movement is gone or no longer uses any lot. */
  readonly matches: readonly Match[];
  readonly revision: number;
  readonly difference: Amount;
  readonly replaces: Amount;
}

/** The last revision of each movement that has left the ledger, so that numbering goes on if it returns. */
export interface Departed {
  get(key: string): number | undefined;
  set(key: string, revision: number): void;
}

/**
 * Values the ledger again from the first change on, and yields only the differences that changed. On a long
 * ledger it also yields nothing now and then, which lets the caller pause.
 */
export function* revise(
  ledger: Ledger,
  changes: Changes,
  findRate: FindRate,
  departed: Departed,
): Iterable<Revision | undefined> {
  const before = new Map<string, Row>();
  const items: WorkItem[] = [];
  for (const row of ledger.rewind((item) => comparePositions(item, changes.from) >= 0)) {
    const key = keyOf(row.item);
    before.set(key, row);
    if (!changes.isWhole && !changes.items.has(key)) items.push(row.item);
  }
  for (const item of changes.items.values()) if (item) items.push(item);
  if (changes.rules) ledger.adopt(changes.rules);

  for (const item of items.sort(comparePositions)) {
    const row = ledger.append(item, findRate);
    const key = keyOf(item);
    const old = before.size > 0 ? before.get(key) : undefined;
    if (old) before.delete(key);
    row.revision = old?.revision ?? departed.get(key) ?? 0;
    if (!isSameDifference(row, old)) yield revisionOf(row, matchesOf(row), ++row.revision, old);
    if (ledger.state.rows.length % 4096 === 0) yield;
  }
  for (const [key, old] of before) {
    const isWithdrawn = matchesOf(old).length > 0;
    const revision = old.revision + (isWithdrawn ? 1 : 0);
    if (revision > 0) departed.set(key, revision);
    if (isWithdrawn) yield revisionOf(old, NONE, revision, old);
  }
}

const NONE: readonly Match[] = [];

const matchesOf = (row: Row | undefined) => row?.booking?.matches ?? NONE;

function revisionOf(row: Row, matches: readonly Match[], revision: number, old: Row | undefined): Revision {
  const difference = matches.length > 0 && row.booking ? netDifference(row.booking) : 0n;
  return { row, matches, revision, difference, replaces: old?.booking ? netDifference(old.booking) : 0n };
}

function isSameDifference(row: Row, old: Row | undefined): boolean {
  const now = matchesOf(row);
  const then = matchesOf(old);
  if (now.length !== then.length) return false;
  if (!old || now.length === 0) return true;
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
