import type { Findings } from '../findings.js';
import type { Passage } from '../statement.js';
import { quoted, shortDate } from '../values.js';
import { Fields } from './record.js';

const STATUSES = new Map<string, 'update' | 'deletion' | 'correction' | 'test'>([
  ['', 'update'],
  ['1', 'update'],
  ['2', 'deletion'],
  ['3', 'correction'],
  ['4', 'test'],
]);

/** The as-of-date modifier of a report on a day that is not over. */
const INTERIM_SAME_DAY = '3';

/** Reads a group header (02). Its as-of date is the booking date of all its transactions. */
export function groupOf({ line, raw }: Passage, findings: Findings) {
  const [, , code = '', day = '', , currency = '', modifier] = new Fields(raw).take(7);
  const [status, date] = [STATUSES.get(code), shortDate(day)];
  if (!status) throw findings.error(line, `expected 1, 2, 3 or 4, found ${quoted(code)}`, 'group status');
  if (!date) throw findings.error(line, `expected a date as YYMMDD, found ${quoted(day)}`, 'as-of date');
  if (status === 'deletion')
    throw findings.error(
      line,
      `this group deletes what the bank reported for ${date}; retract the file that reported it`,
    );
  return { status, date, currency, isIntraday: modifier === INTERIM_SAME_DAY };
}
