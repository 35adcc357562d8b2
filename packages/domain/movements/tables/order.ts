import type { Arrival } from '../movement.js';

/** One ledger's rows of a file, in the order in which they happened. */
export function inOrder(rows: readonly Arrival[]): readonly Arrival[] {
  if (rows.every(({ position }) => position !== null))
    return rows.toSorted((a, b) => (a.position ?? 0) - (b.position ?? 0));
  return isNewestFirst(rows) ? rows.toReversed() : rows;
}

function isNewestFirst(rows: readonly Arrival[]): boolean {
  let [last, falls] = ['', false];
  for (const { date, balance } of rows) {
    if (balance !== null) continue;
    if (last !== '' && date > last) return false;
    falls ||= date < last;
    last = date;
  }
  return falls;
}

/** Sorts before Pershing's times, which start with a digit above 0. A stated balance ends its day. */
export const timeOf = ({ time, balance }: Arrival): string =>
  balance !== null ? '~' : time === null ? '' : `0${time}`;
