import { keyOf } from '../../header.js';
import { Fault } from '../../values/fault.js';
import { timeOf } from '../../values/times.js';
import { splitMark } from '../sides.js';
import { isYes, sideOf, standingOf } from '../words.js';
import type { ColumnChoice } from './choice.js';
import { type Sampled, looksLikeDate } from './sample.js';

const KIND =
  /type|typ$|art$|kind|action|activity|impact|status|state|side|direction|operation|transaction$|tipo|rodzaj|soort/;
const PAYING =
  /\b(?:debit|withdraw\w*|payment|paid|out|outgoing|sent|purchase|buy|sell|fee|charge|expense|lastschrift|belastung|auszahlung|retrait|retiro)\b/i;

/** The columns that say what kind of row it is, such as `Type`. */
export const kindColumns = (choice: ColumnChoice): Sampled[] =>
  choice.all.filter((column) => KIND.test(column.key) && column.distinct.length <= 50);

/** Amounts without signs must have their direction somewhere. */
export function findSide(choice: ColumnChoice): void {
  const { amount, side, balance } = choice.taken;
  const after = balance && choice.all[balance.index + 1];
  if (
    after &&
    !choice.taken.balance_side &&
    !choice.uses.has(after) &&
    !/impact/.test(after.key) &&
    holdsSides(after) &&
    (!amount || (side ?? choice.open.some((other) => other !== after && holdsSides(other))))
  )
    choice.take('balance_side', after, 'it follows the balance, and holds only debit and credit', false);
  if (!amount || side || choice.isSwitchedOff('side')) return;
  if (
    amount.amounts.some((size) => size !== null && size < 0n) ||
    amount.distinct.some((value) => splitMark(value))
  )
    return;

  const listed = new Set(choice.settings.moneyOut?.map(keyOf));
  const found = choice.open.filter((column) =>
    listed.size > 0
      ? column.distinct.some((value) => listed.has(keyOf(value)))
      : holdsSides(column) && isTelling(column, amount),
  );
  const [best] = found.sort((a, b) => b.distinct.length - a.distinct.length);
  if (best)
    return choice.take('side', best, 'no amount has a sign, and it holds the sides', listed.size === 0);
  const hinting = kindColumns(choice).find(
    (column) =>
      !choice.uses.has(column) &&
      column.distinct.length > 1 &&
      column.distinct.some((value) => PAYING.test(value)),
  );
  if (!hinting || listed.size > 0) return;
  const remedy = `List its words for money out under ${choice.setting('moneyOut')}, or set columns.side there to false if all is money in`;
  choice.doubts.push(
    new Fault(`no amount has a sign, and ${hinting.name} may say which are payments. ${remedy}`),
  );
}

const holdsSides = ({ distinct, values }: Sampled) =>
  distinct.length > 0 && new Set(values).size <= 12 && distinct.every((value) => sideOf(value) !== undefined);

/** A lone `C` may mean cleared, and beside `Deposit` a `Payment` may be a customer's. */
function isTelling(column: Sampled, amount: Sampled): boolean {
  const keys = column.distinct.map(keyOf);
  if (column.values.some((value, row) => value === '' && amount.amounts[row])) return false;
  if (keys.includes('payment')) return keys.includes('receipt');
  return new Set(column.values).size > 1 || keys.some((key) => key.length > 1);
}

/** A column of statuses under any title, such as `Info` or `Balance Impact`. */
export function findStatuses(choice: ColumnChoice): void {
  if (choice.isMapped('status') || choice.isSwitchedOff('status')) return;
  const listed = new Set(choice.settings.statuses?.map(keyOf));
  for (const column of choice.open) {
    const standings = column.distinct.length > 20 ? [] : column.distinct.map(standingOf);
    const isTitled = /status|^(?:state|info|etat|stan)$/.test(column.key);
    const isStatus =
      listed.size > 0
        ? choice.statuses.length === 0 && column.distinct.some((value) => listed.has(keyOf(value)))
        : isTitled
          ? standings.some(Boolean)
          : standings.every(Boolean) && standings.includes('not booked') && standings.includes('booked');
    if (isStatus) choice.take('status', column, 'it holds statuses', false);
    else if (isTitled && column.key.includes('status') && column.distinct.length > 1)
      choice.passOver(column, 'we know none of its statuses', true);
    else if (flagsUnbooked(column)) {
      const remedy = `name it in ${choice.setting('columns.status')} and list the statuses that count, or ignore it there`;
      choice.doubts.push(new Fault(`${column.name} may mark rows that moved no cash; ${remedy}`));
    }
  }
}

/** A yes under `Pending`, or a no under `Posted`. */
function flagsUnbooked({ key, distinct }: Sampled): boolean {
  const word = key.replace(/^is/, '');
  const unbooked = ['posted', 'booked', 'gebucht'].includes(word)
    ? false
    : ['pending', 'reversed', 'deleted', 'failed', 'vorgemerkt'].includes(word) || undefined;
  return unbooked !== undefined && distinct.some((value) => isYes(value) === unbooked);
}

/** Names what is left, so that no other date or account goes without a word. */
export function passOverTheRest(choice: ColumnChoice): void {
  const { time, date } = choice.taken;
  const dates = choice.open.filter(
    (column) =>
      column.holds(looksLikeDate) && (/dat|dag|tag|fecha/.test(column.key) || choice.claim(column, 'date')),
  );
  if (time && date && dates.length > 0 && !choice.isMapped('time') && time.index !== date.index + 1)
    choice.passOver(time, 'it may be the time of another date', false);
  const timed = dates.find(({ values }) =>
    values.every((value, row) => value.startsWith(`${date?.values[row] ?? ''} `) && timeOf(value)),
  );
  if (timed && !time && !choice.isSwitchedOff('time'))
    choice.take('time', timed, 'it is the date with its time', false);
  for (const column of choice.open) {
    const differsFrom = (other?: Sampled) =>
      column.values.some((value, row) => value !== '' && value !== other?.values[row]);
    const rival = (['account', 'currency', 'rate', 'balance', 'side', 'fee'] as const).find((name) =>
      choice.claim(column, name),
    );
    if (column.filled.length === 0) choice.passOver(column, 'it is empty', false);
    else if (dates.includes(column)) choice.passOver(column, 'another date', differsFrom(date));
    else if (rival) choice.passOver(column, `another ${rival}`, differsFrom(choice.taken[rival]));
    else choice.passOver(column, 'we have no use for it', false);
  }
}
