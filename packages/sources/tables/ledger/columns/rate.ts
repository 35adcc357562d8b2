import { minorUnit } from '../../../../domain/money/index.js';
import { currencyOf } from '../../values/reader.js';
import type { ColumnChoice } from './choice.js';
import { RANK } from './claims.js';
import { type Sampled, looksLikeCurrency } from './sample.js';

const CONVERTED_FROM = /from|source|orig|foreign|sell|sold|fremd/;

/** A bank's rate is that of a conversion, which need not have been into our base currency. */
export function checkRate(choice: ColumnChoice): void {
  const { rate } = choice.taken;
  const ours = choice.settings.baseCurrency;
  if (!rate || ours === undefined || choice.isMapped('rate') || choice.settings.rate) return;
  const objection = objectionTo(rate, choice, ours);
  if (objection) choice.passOver(rate, `it seems to be no rate into ${ours}: ${objection}`, true);
}

function objectionTo(rate: Sampled, choice: ColumnChoice, ours: string): string | undefined {
  const { currency } = choice.taken;
  const rows = rate.amounts.map((figure, row) => ({
    row,
    figure,
    own: currencyOf(currency?.values[row] ?? '') ?? choice.currency?.value,
  }));
  const foreign = rows.filter(({ own }) => own !== ours);
  const rated = foreign.filter(({ figure }) => figure);
  let isConfirmed = false;
  for (const other of choice.all.filter((column) => column !== currency && column.holds(looksLikeCurrency))) {
    const codes = rated.flatMap(({ row, own }) =>
      [currencyOf(other.values[row] ?? '') ?? own].filter((code) => code !== own),
    );
    if (codes.some((code) => code !== ours || CONVERTED_FROM.test(other.key))) return `see ${other.name}`;
    isConfirmed ||= codes.length > 0;
  }
  // Under standard titles, someone has made the file for us.
  if (isConfirmed || (choice.isStandard && choice.claim(rate, 'rate')?.rank !== RANK.further))
    return undefined;
  if (rated.some(({ figure }) => figure === minorUnit(0))) return 'it is 1 for a foreign currency';
  if (rows.some(({ own, figure }) => own === ours && figure && figure !== minorUnit(0)))
    return `it is not 1 for ${ours}`;
  return rated.length > 0 && rated.length < foreign.length ? 'only some rows have one' : undefined;
}
