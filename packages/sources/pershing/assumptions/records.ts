/** What a single transaction can show. */
import { placesOf } from '../../../domain/money/index.js';
import type { Assumptions } from '../../../domain/movements/index.js';
import type { AssumptionId } from './catalogue.js';
import { type Pair, type Transaction, isNear, numberOf } from './transaction.js';

/** Shares are priced by the unit, bonds by the hundred, and an option is for a hundred shares. */
const MULTIPLIERS = [1, 0.01, 100];
/** Average prices are rounded. */
const PRICE_TOLERANCE = 0.002;

const sizeOf = (text: string | null | undefined) => Math.abs(numberOf(text));

export function checkPair(pair: Pair, transaction: Transaction, settings: Assumptions): void {
  const verdicts = pair.form === 'GACT' ? ofGact(pair, transaction) : ofFt90(pair, transaction, settings);
  for (const [id, agrees] of verdicts) transaction.file.tally.count(id, transaction.line, agrees);
}

type Verdicts = [id: AssumptionId, agrees: boolean | undefined][];

function ofGact({ a, b }: Pair & { form: 'GACT' }, transaction: Transaction): Verdicts {
  const { file, currency, net, netUsd, rate, isTrade } = transaction;
  const priceCurrency = a.priceCurrency ?? b?.tradeCurrency ?? currency;
  const [price, principal] =
    priceCurrency === currency && sizeOf(b?.principal) > 0
      ? [a.price, b?.principal]
      : [priceCurrency === 'USD' ? a.price : a.priceUsd, a.principalUsd];
  const gross = sizeOf(a.quantity) * sizeOf(price) * (numberOf(a.poolFactor) || 1);
  const hasBoth = sizeOf(b?.netAmount) > 0 && netUsd !== 0;
  return [
    ['gact.pairs', file.isIntraday ? undefined : b !== undefined],
    ['gact.types', isTrade || (a.transactionType ?? 'B') === 'B'],
    ['gact.blank-currency', hasBoth && b?.settlementCurrency === null ? isNear(net, netUsd, 0) : undefined],
    ['gact.sign', isPlusCashOut(transaction, sizeOf(b?.principal))],
    ['gact.principal', isTrade ? isProduct(sizeOf(principal), gross, [1]) : undefined],
    [
      'gact.usd-amount',
      hasBoth && rate && currency !== 'USD' ? isNear(net * rate, netUsd, 0.001) : undefined,
    ],
  ];
}

function ofFt90(
  { a, c }: Pair & { form: 'FT90' },
  transaction: Transaction,
  { ft90 }: Assumptions,
): Verdicts {
  const { rate, isTrade } = transaction;
  const gross = isTrade ? sizeOf(a.quantity) * sizeOf(a.price) : 0;
  const isCashOut = isPlusCashOut(transaction, sizeOf(a.principal));
  const netIn = currencyOfNet(transaction, gross, sizeOf(a.tradeInterest) + sizeOf(a.otherMoney));
  return [
    ['ft90.pairs', a.sourceIndicator === 'M' ? Boolean(c?.currency) && rate !== undefined : undefined],
    ['ft90.sign', isCashOut === undefined ? undefined : isCashOut === (ft90.plus === 'cash-out')],
    ['ft90.principal', isProduct(sizeOf(a.principal), gross, rate ? [1, rate, 1 / rate] : [1])],
    ['ft90.net-amount', netIn && netIn === ft90.netAmountIn],
  ];
}

/** The charges on a tiny sale can exceed what it brings, so it tells nothing. */
function isPlusCashOut(
  { isTrade, isCancel, side, net }: Transaction,
  principal: number,
): boolean | undefined {
  const isTiny = principal > 0 && principal < 100 && !isNear(Math.abs(net), principal, 0.5);
  return !isTrade || isCancel || side === null || net === 0 || isTiny
    ? undefined
    : net > 0 === (side === 'B');
}

function isProduct(principal: number, gross: number, rates: readonly number[]): boolean | undefined {
  if (principal === 0 || gross === 0) return undefined;
  return rates.some((rate) =>
    MULTIPLIERS.some((times) => isNear(gross * times * rate, principal, PRICE_TOLERANCE)),
  );
}

/** A yen's rate is near a bond's hundredth, so the reading that comes clearly nearer wins. Cents of a yen settle it too. */
function currencyOfNet(
  { currency, net, rate }: Transaction,
  gross: number,
  charges: number,
): 'foreign' | 'usd' | undefined {
  if (currency === 'USD' || net === 0) return undefined;
  if (placesOf(currency) === 0 && !Number.isInteger(net)) return 'usd';
  if (gross === 0 || !rate) return undefined;
  const size = Math.abs(net);
  const distance = (value: number) => Math.min(...MULTIPLIERS.map((times) => Math.abs(value * times - size)));
  const [foreign, usd] = [distance(gross), distance(gross * rate)];
  const [nearer, further] = [Math.min(foreign, usd), Math.max(foreign, usd)];
  if (nearer > charges + 0.02 * size || further <= Math.max(3 * nearer, charges) + 0.011) return undefined;
  return foreign < usd ? 'foreign' : 'usd';
}
