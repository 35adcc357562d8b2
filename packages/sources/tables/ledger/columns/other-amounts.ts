import { type Amount, abs } from '../../../../domain/money/index.js';
import { Fault } from '../../values/fault.js';
import { currencyOf } from '../../values/reader.js';
import type { ColumnChoice } from './choice.js';
import { withoutCurrency } from './claims.js';
import { type Sampled, looksLikeCurrency, looksLikeNumber } from './sample.js';

const MONEY =
  /amount|amt|betrag|montant|import[eo]|kwota|bedrag|belopp|valor|value|wert|gross|brutto|^net|total|equivalent|debit|credit|proceeds|^(?:foreign|local|fcy?|lcy?)$/;
const SOMETHING_ELSE =
  /balance|saldo|solde|tax|vat|gst|mwst|steuer|tva|iva$|btw|limit|card|date|datum|price|rate|(?:id|no|number)$/;
const NET = /^net|net$|netto|netamount/;
/** Titles that make the amount that was taken look like the wrong one. */
const RIVAL = /foreign|fremd|curr|devise|waehrung|wahrung|fcy?$|source|entered|^net|total|settle/;

/** Looks at the columns of money that no title has claimed. One may be the base amount, or the true amount. */
export function weighOtherAmounts(choice: ColumnChoice): void {
  const sizes = sizesOf(choice);
  const { amount } = choice.taken;
  if (amount && NET.test(amount.key)) choice.feeRule = { value: 'included', proof: `${amount.name} is net` };
  checkBaseAmount(choice, sizes);
  for (const column of choice.open) {
    const isMoney =
      MONEY.test(column.key) ||
      withoutCurrency(column.title).currency !== undefined ||
      choice.claims(column).some(({ name }) => /amount|debit|credit/.test(name));
    if (!isMoney || SOMETHING_ELSE.test(column.key) || !column.holds(looksLikeNumber)) continue;
    const others = column.amounts.map((other) => abs(other ?? 0n));
    if (others.every((other, row) => other === 0n || other === sizes[row]))
      choice.passOver(column, 'it adds nothing to the amount', false);
    else if (differsByFee(choice, column))
      choice.passOver(column, 'it differs from the amount by the fee', false);
    else weigh(choice, column, others, sizes);
  }
}

function sizesOf(
  { taken, all }: ColumnChoice,
  names: readonly ('amount' | 'debit' | 'credit' | 'base_amount' | 'base_debit' | 'base_credit')[] = [
    'amount',
    'debit',
    'credit',
  ],
): Amount[] {
  return (all[0]?.values ?? []).map((_, row) =>
    names.reduce((sum, name) => sum + abs(taken[name]?.amounts[row] ?? 0n), 0n),
  );
}

/** What a company calls its local currency need not be our base currency. */
function checkBaseAmount(choice: ColumnChoice, sizes: readonly Amount[]): void {
  const names = ['base_amount', 'base_debit', 'base_credit'] as const;
  const { base_currency: named, currency } = choice.taken;
  const ours = choice.settings.baseCurrency;
  const guessed = names
    .flatMap((name) => choice.taken[name] ?? [])
    .filter((column) => (choice.claims(column)[0]?.rank ?? 0) > 2 && column.key !== 'base');
  if (guessed.length === 0 || ours === undefined) return;
  const inBase = sizesOf(choice, names);
  const foreignRows = sizes.flatMap((size, row) =>
    size && currencyOf(currency?.values[row] ?? '') !== ours ? [row] : [],
  );
  const isOther = named
    ? named.distinct.some((value) => currencyOf(value) !== ours)
    : foreignRows.some((row) => inBase[row] === sizes[row]);
  if (isOther) for (const column of guessed) choice.passOver(column, `it is not in ${ours}`, true);
}

/** Gross, fee and net: the one that the fee has made smaller is what the account received. */
function differsByFee(choice: ColumnChoice, other: Sampled): boolean {
  const { amount } = choice.taken;
  if (!amount || choice.fees.length === 0) return false;
  const fees = amount.values.map((_, row) =>
    choice.fees.reduce((sum, fee) => sum + (fee.amounts[row] ?? 0n), 0n),
  );
  const gaps = amount.amounts.map((size, row) => (other.amounts[row] ?? 0n) - (size ?? 0n));
  const sign = [1n, -1n].find((each) => gaps.every((gap, row) => gap === each * (fees[row] ?? 0n)));
  if (sign === undefined) return false;
  // Without signs, the larger of the two is the net amount of a payment, so only a title can tell.
  if (NET.test(other.key)) {
    choice.feeRule = { value: sign > 0n ? 'add' : 'subtract', proof: `that gives ${other.name}` };
  } else if (/gross|brutto/.test(other.key))
    choice.feeRule = { value: 'included', proof: `${other.name} is the amount before it` };
  return true;
}

function weigh(
  choice: ColumnChoice,
  column: Sampled,
  others: readonly Amount[],
  sizes: readonly Amount[],
): void {
  const { amount, debit, currency, base_amount: base, base_debit: baseDebit, rate } = choice.taken;
  const ours = choice.settings.baseCurrency;
  const isValued = Boolean(base ?? baseDebit ?? rate) || choice.isSwitchedOff('base_amount');
  const isEverywhere = sizes.every((size, row) => size === 0n || others[row] !== 0n);
  const own = [column.index + 1, column.index - 1]
    .flatMap((at) => choice.all[at] ?? [])
    .find((beside) => beside !== currency && beside.holds(looksLikeCurrency));
  const codes = own?.distinct.map(currencyOf) ?? [withoutCurrency(column.title, ours).currency];
  if (
    own &&
    !isValued &&
    isEverywhere &&
    codes.every((code) => code === ours) &&
    isSteady(others, sizes, currency) &&
    hasSignsOf(column, amount)
  ) {
    choice.take('base_amount', column, `${own.name} says that it is in ${ours ?? ''}`, true);
    if (!choice.taken.base_currency)
      choice.take('base_currency', own, 'it stands beside the base amount', false);
    return;
  }
  choice.passOver(column, 'a second amount', true);
  const isChosen = choice.isMapped('amount') || choice.isMapped('debit');
  const isRival =
    !isChosen &&
    RIVAL.test(column.key) &&
    !/local|base|group|report|home|functional|account|compan/.test(column.key);
  const isInOtherCurrency = codes.some((code) => code !== undefined) && own !== choice.taken.base_currency;
  if (
    isInOtherCurrency ||
    codes.some((code) => code !== undefined && code !== ours) ||
    (isValued && !isRival) ||
    (isChosen && /gross|brutto|^net/.test(column.key))
  )
    return;
  // A card statement fills its foreign amount now and then, and has its own currency in the title.
  if (!(isEverywhere || (isRival && currency)) || !isSteady(others, sizes, currency)) return;
  const taken = (amount ?? debit)?.name ?? '';
  choice.doubts.push(
    new Fault(
      `${taken} and ${column.name} look like the same money in two currencies, or before and after charges. Say which is the amount and which the base_amount in tables.columns, or list one under ${choice.setting('ignore')}`,
    ),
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
