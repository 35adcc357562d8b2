import { type Amount, abs, divideRounded } from '../../../domain/money/index.js';
import type { Element } from './element.js';
import { currencyOf, sizeOf } from './values.js';

const AMOUNTS = ['CntrValAmt', 'TxAmt', 'InstdAmt'];

/** Charges of up to a fiftieth may lie between two amounts that a rate connects. */
const isNear = (a: Amount, b: Amount) => 50n * abs(a - b) <= b;

const ONE = sizeOf('1') ?? 0n;

/**
 * What an entry came to in other currencies, by its `AmtDtls`. These may be the amounts of one payment of a batch, or
 * lack the bank's charges, so each must be shown to stand for the whole entry.
 */
export function counterValuesOf(entry: Element, amount: Amount, currency: string): Record<string, Amount> {
  const [payment, another] = entry.all('NtryDtls/TxDtls');
  const isBatch = another !== undefined || Number(entry.get('NtryDtls/Btch/NbOfTxs') ?? 1) > 1;
  const values: Record<string, Amount> = {};
  for (const details of [...entry.all('AmtDtls'), ...(isBatch ? [] : (payment?.all('AmtDtls') ?? []))]) {
    const stated = AMOUNTS.flatMap((name) => details.all(`${name}/Amt`)).flatMap((element) => {
      const [size, code = ''] = [sizeOf(element.text.trim()), currencyOf(element)];
      return size && /^[A-Z]{3}$/.test(code) ? [{ size, code }] : [];
    });
    const rates = AMOUNTS.flatMap((name) => sizeOf(details.get(`${name}/CcyXchg/XchgRate`)) ?? []);
    const own = [...stated.filter(({ code }) => code === currency).map(({ size }) => size), abs(amount)];
    const hasCharges = [entry, payment].some((element) => element?.all('Chrgs')[0]);
    for (const { size, code } of stated.filter(({ code }) => code !== currency)) {
      // With a rate, the amount that was exchanged is the one that fits it. Without, the entry must have no other.
      const isAlone = !hasCharges && own.every((each) => each === abs(amount));
      const exchanged =
        rates.length > 0 ? own.find((each) => fits(each, size, rates)) : isAlone && abs(amount);
      if (exchanged) values[code] ??= divideRounded(amount * size, exchanged, 1n);
    }
  }
  return values;
}

/** `XchgRate` points either way, and some currencies are quoted by the hundred. */
function fits(a: Amount, b: Amount, rates: readonly Amount[]): boolean {
  return rates.some((rate) =>
    [ONE, 100n * ONE].some((units) => isNear(a * rate, b * units) || isNear(b * rate, a * units)),
  );
}
