/** A long table need not be in memory at once, where admitting it in parts comes to the same. */
import type { IsoDate } from '../../calendar/index.js';
import type { RegisterState } from '../changes.js';
import type { Arrival } from '../movement.js';
import { needsWholeLedger } from './whole-ledger.js';

/**
 * The first and the last of one ledger's rows, if they only add to its end: all are dated after `lastDate`, they are
 * listed in the order in which they happened, and none bears on another day.
 */
export function endsOfAddition(
  rows: Iterable<Arrival>,
  state: RegisterState,
  lastDate: IsoDate | null,
): [first: Arrival, last: Arrival] | undefined {
  let first: Arrival | undefined, last: Arrival | undefined;
  for (const row of rows) {
    if (row.feed !== 'ledger' || row.balance !== null || (row.voided && row.glDocument !== null))
      return undefined;
    if (last ? !follows(row, last) : row.date <= (lastDate ?? '') || needsWholeLedger([row], state))
      return undefined;
    first ??= row;
    last = row;
  }
  return first && last && [first, last];
}

function follows({ date, line, position }: Arrival, before: Arrival): boolean {
  if (date < before.date || line < before.line) return false;
  return position === null || before.position === null
    ? position === before.position
    : position >= before.position;
}

/** Whole days, of at least `size` rows together. */
export function* slicesOf(rows: Iterable<Arrival>, size: number): Iterable<Arrival[]> {
  let slice: Arrival[] = [];
  for (const row of rows) {
    if (slice.length >= size && row.date !== slice.at(-1)?.date) {
      yield slice;
      slice = [];
    }
    slice.push(row);
  }
  yield slice;
}
