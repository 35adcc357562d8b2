import { type Amount, abs, minorUnit } from '../../../../domain/money/index.js';
import { Fault } from '../../values/fault.js';
import { currencyOf } from '../../values/reader.js';
import type { ColumnChoice } from './choice.js';
import { withoutCurrency } from './claims.js';
import { type Sampled, looksLikeCurrency } from './sample.js';

/** Titles that make the amount that was taken look like the base amount, or like the gross one. */
const FOREIGN = /foreign|fremd|curr|devise|wae?hrung|fcy?$|source|entered/;
const NOT_FOREIGN = /local|base|group|report|home|functional|account|compan/;
const AFTER_CHARGES = /^net|total|settle/;

/** Takes a column that differs from the amount as the base amount, passes it over, or has the file refused. */
export function weighSecondAmount(choice: ColumnChoice, column: Sampled, sizes: readonly Amount[]): void {
  const { amount, debit, currency, base_amount: base, base_debit: baseDebit, rate } = choice.taken;
  const ours = choice.settings.baseCurrency;
  const others = column.amounts.map((other) => abs(other ?? 0n));
  const isValued = Boolean(base ?? baseDebit ?? rate) || choice.isSwitchedOff('base_amount');
  const isEverywhere = sizes.every(
    (size, row) => size === 0n || others[row] !== 0n || currencyOf(currency?.values[row] ?? '') === ours,
  );
  const isSameMoney = isSteady(others, sizes, currency);
  const own = [column.index + 1, column.index - 1]
    .flatMap((at) => choice.all[at] ?? [])
    .find((beside) => beside !== currency && beside.holds(looksLikeCurrency));
  const codes = own?.distinct.map(currencyOf) ?? [withoutCurrency(column.title, ours).currency];
  if (
    own &&
    !isValued &&
    isEverywhere &&
    isSameMoney &&
    codes.every((code) => code === ours) &&
    hasSignsOf(column, amount)
  ) {
    choice.take('base_amount', column, `${own.name} says that it is in ${ours ?? ''}`, true);
    if (!choice.taken.base_currency)
      choice.take('base_currency', own, 'it stands beside the base amount', false);
    return;
  }

  choice.passOver(column, 'a second amount', true);
  const hasOwnCurrency = codes.some(
    (code) => code !== undefined && (code !== ours || own !== choice.taken.base_currency),
  );
  if (hasOwnCurrency || !isSameMoney) return;
  const isChosen = choice.isMapped('amount') || choice.isMapped('debit');
  const isForeign =
    !isChosen &&
    currency !== undefined &&
    ((FOREIGN.test(column.key) && !NOT_FOREIGN.test(column.key)) || convertsTo(others, rate, sizes));
  const fault = new Fault(
    `${(amount ?? debit)?.name ?? ''} and ${column.name} look like the same money in two currencies, or before and after charges. ` +
      `Say which is the amount and which the base_amount in tables.columns, or list one under ${choice.setting('ignore')}`,
  );
  // No balance could clear this up: it may be in the base currency too.
  if (isForeign && isEverywhere) throw fault;
  const mayBeNet = !isChosen && AFTER_CHARGES.test(column.key);
  const mayBeBase = !isValued && !(isChosen && /gross|brutto|^net/.test(column.key));
  if (isForeign || (isEverywhere && (mayBeNet || mayBeBase))) choice.doubts.push(fault);
}

/** Whether the row's rate turns one column into the other, to a thousandth. */
function convertsTo(from: readonly Amount[], rate: Sampled | undefined, to: readonly Amount[]): boolean {
  return (
    rate !== undefined &&
    to.every(
      (size, row) =>
        abs(((from[row] ?? 0n) * (rate.amounts[row] ?? 0n)) / minorUnit(0) - size) * 1000n <= size,
    )
  );
}

function hasSignsOf(column: Sampled, amount: Sampled | undefined): boolean {
  return !amount || amount.amounts.every((size, row) => (size ?? 0n) * (column.amounts[row] ?? 0n) >= 0n);
}

/** Whether one column is about the same multiple of the other, within each currency. */
function isSteady(
  others: readonly Amount[],
  sizes: readonly Amount[],
  currency: Sampled | undefined,
): boolean {
  const firsts = new Map<string, readonly [Amount, Amount]>();
  let [near, far] = [0, 0];
  for (const [row, other] of others.entries()) {
    const [size, code] = [sizes[row], currency?.values[row] ?? ''];
    if (!size || !other) continue;
    const first = firsts.get(code) ?? ([other, size] as const);
    firsts.set(code, first);
    const [a, b] = [other * first[1], size * first[0]];
    if (2n * a < 3n * b && 2n * b < 3n * a) near++;
    else far++;
  }
  return near > 4 * far;
}
