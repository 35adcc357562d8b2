import { abs } from '../../../../domain/money/index.js';
import { Fault } from '../../values/fault.js';
import { timeOf } from '../../values/times.js';
import { keysOf, sideOf } from '../words.js';
import type { ColumnChoice } from './choice.js';
import { type Claim, RANK, isFurther } from './claims.js';
import { COLUMN_NAMES, type ColumnName } from './more-titles.js';
import { type Sampled, looksLikeCurrency, looksLikeDate, looksLikeNumber } from './sample.js';

interface Candidate {
  readonly column: Sampled;
  readonly claim: Claim;
}

const FITS: Partial<Record<ColumnName, (value: string) => boolean>> = {
  currency: looksLikeCurrency,
  base_currency: looksLikeCurrency,
  date: looksLikeDate,
  time: (value) => timeOf(value) !== undefined,
  side: (value) => sideOf(value) !== undefined,
};
for (const name of [
  'amount',
  'debit',
  'credit',
  'base_amount',
  'base_debit',
  'base_credit',
  'rate',
  'balance',
  'fee',
] as const)
  FITS[name] = looksLikeNumber;

/** These make a movement's identity, so a header of standard titles must go on giving the same ones. */
const IDENTIFYING: readonly ColumnName[] = [
  'account',
  'currency',
  'date',
  'document',
  'description',
  'amount',
  'debit',
  'credit',
];
const NEEDED: readonly ColumnName[] = ['account', 'currency', 'date', 'amount'];
const BOOKING_DATES = keysOf(`GL date, posting date, booking date, entry date, accounting date, Buchungsdatum,
  data księgowania`);

/** Gives each of our columns to the title with the best claim. */
export function takeByTitle(choice: ColumnChoice): void {
  const mappedFirst = [...COLUMN_NAMES].sort(
    (a, b) => Number(!choice.settings.columns?.[a]) - Number(!choice.settings.columns?.[b]),
  );
  for (const name of mappedFirst) {
    const candidates = candidatesFor(choice, name);
    const [first] = candidates;
    if (!first) continue;
    const equals = candidates.filter(({ claim }) => claim.rank === first.claim.rank);
    const chosen = name === 'fee' || name === 'status' ? equals : [decide(choice, name, equals, first)];
    for (const { column, claim } of chosen) {
      const isGuess =
        claim.rank !== RANK.mapped &&
        IDENTIFYING.concat('base_amount', 'rate').includes(name) &&
        (isFurther(claim) || equals.length > 1);
      choice.take(name, column, claim.rank === RANK.mapped ? 'the config names it' : 'by its title', isGuess);
    }
  }
  chooseAmountOrSides(choice);
}

function candidatesFor(choice: ColumnChoice, name: ColumnName): Candidate[] {
  const { isStandard } = choice;
  const fitting = choice.all.flatMap((column) => {
    const claim = choice.claim(column, name);
    if (!claim) return [];
    if (claim.rank === RANK.mapped) return [{ column, claim }];
    if (choice.uses.has(column)) return [];
    if (isStandard && !isFurther(claim)) return [{ column, claim }];
    if (isStandard && IDENTIFYING.includes(name)) return [];
    const fits = FITS[name];
    return !fits || column.filled.length === 0 || column.holds(fits) ? [{ column, claim }] : [];
  });
  // Under a standard title, values that do not fit are faults to report, unless another column does fit.
  const unfitting = choice.open.flatMap((column) => {
    const claim = choice.claim(column, name);
    return claim && claim.rank <= RANK.synonym ? [{ column, claim }] : [];
  });
  const candidates = fitting.length > 0 ? fitting : unfitting;
  // The day of booking has gaps where rows are pending, so a date needs only to be there at all.
  const isFilled = ({ column: { filled, values }, claim }: Candidate) =>
    claim.rank === RANK.mapped || (name === 'date' ? filled.length > 0 : filled.length * 2 >= values.length);
  const likely =
    !isStandard && NEEDED.includes(name) && candidates.some(isFilled)
      ? candidates.filter(isFilled)
      : candidates;
  // A standard title, however vague, keeps what it has always had.
  const order = ({ claim }: Candidate) => claim.rank + (isStandard && isFurther(claim) ? 10 : 0);
  return likely.sort((a, b) => order(a) - order(b));
}

/** Among equal claims. */
function decide(
  choice: ColumnChoice,
  name: ColumnName,
  equals: readonly Candidate[],
  first: Candidate,
): Candidate {
  const [, second] = equals;
  if (!second) return first;
  const isSame = ({ column }: Candidate) =>
    column.values.every((value, row) => value === first.column.values[row]);
  const byPlace = equals.reduce((best, each) => (each.claim.place < best.claim.place ? each : best));
  if (['document', 'description', 'balance', 'time', 'base_currency'].includes(name)) return byPlace;
  if (name === 'date') {
    const booking = equals.filter(({ column }) => BOOKING_DATES.has(column.key));
    if (booking.length === 1 && booking[0]) return booking[0];
    if (first.claim.rank === RANK.further) return byPlace;
  }
  if (name === 'currency') {
    const beside = equals.filter(
      ({ column }) => choice.all[column.index - 1] && isAmount(choice, column.index - 1),
    );
    if (beside.length === 1 && beside[0]) return beside[0];
  }
  if (name !== 'amount' && first.column.filled.length > 0 && equals.every(isSame)) return first;
  const both = `columns ${first.column.index + 1} (${first.column.name}) and ${second.column.index + 1} (${second.column.name})`;
  throw new Fault(
    `${both} could both be the ${name}; rename one, or name the right one in tables.columns or a source`,
  );
}

const isAmount = (choice: ColumnChoice, index: number) =>
  choice.all[index] !== undefined && choice.claim(choice.all[index], 'amount') !== undefined;

/** A file may have an amount and also a debit and a credit. */
function chooseAmountOrSides(choice: ColumnChoice): void {
  const { amount, debit, credit } = choice.taken;
  if (!amount || !(debit ?? credit)) return;
  const rankOf = (name: ColumnName) => {
    const rank = choice.taken[name] && choice.claim(choice.taken[name], name)?.rank;
    return rank === RANK.ownName ? RANK.synonym : (rank ?? Infinity);
  };
  const sides = Math.min(rankOf('debit'), rankOf('credit'));
  const release = (...names: ColumnName[]) => {
    for (const name of names) {
      if (choice.taken[name]) choice.uses.delete(choice.taken[name]);
      Reflect.deleteProperty(choice.taken, name);
    }
  };
  const agrees = amount.amounts.every(
    (size, row) => abs(size ?? 0n) === abs(abs(debit?.amounts[row] ?? 0n) - abs(credit?.amounts[row] ?? 0n)),
  );
  const isEmpty = amount.filled.length === 0 && !choice.isMapped('amount');
  if (debit && credit && (sides < rankOf('amount') || isEmpty)) release('amount');
  else if (sides > rankOf('amount') && (choice.isMapped('amount') || !debit || !credit))
    release('debit', 'credit');
  // An amount with signs says more than its sides do.
  else if (debit && credit && agrees)
    release(
      ...(amount.amounts.some((size) => size && size < 0n)
        ? (['debit', 'credit'] as const)
        : (['amount'] as const)),
    );
  else
    throw new Fault(
      'has an amount column and debit or credit columns; name those to use in tables.columns or a source',
    );
}
