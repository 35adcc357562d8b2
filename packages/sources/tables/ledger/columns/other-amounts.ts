import { type Amount, abs } from '../../../../domain/money/index.js';
import { currencyOf } from '../../values/reader.js';
import type { ColumnChoice } from './choice.js';
import { RANK, withoutCurrency } from './claims.js';
import { type Sampled, looksLikeNumber } from './sample.js';
import { weighSecondAmount } from './second-amount.js';

/** What the title of a column of money has in it. */
export const MONEY =
  /amount|amt|betrag|montant|import[eo]|kwota|bedrag|belopp|valor|value|wert|gross|brutto|^net|total|equivalent|debit|credit|proceeds|^(?:foreign|local|fcy?|lcy?)$/;
const SOMETHING_ELSE =
  /balance|saldo|solde|tax|vat|gst|mwst|steuer|tva|iva$|btw|limit|card|date|datum|price|rate|(?:id|no|number)$/;
const NET = /^net|net$|netto|netamount/;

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
    else weighSecondAmount(choice, column, sizes);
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
    .filter((column) => (choice.claims(column)[0]?.rank ?? 0) === RANK.further);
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
