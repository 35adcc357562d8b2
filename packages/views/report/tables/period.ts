/** A period's result, and its largest items. */
import type { PeriodReport, PeriodTotals } from '../../../books/queries/period/index.js';
import { Money } from '../../../domain/money/index.js';
import { counted, periodName } from '../wording.js';
import { FEW, FILES, type Look, NOTE, type Table, bySize, column, tableOf } from './table.js';

const POSTED = {
  realized: 'Realized',
  priorPeriod: 'Prior-period',
  unrealized: 'Unrealized',
  reversals: 'Reversals',
  total: 'Total',
} as const;

const LINES: readonly (readonly [label: string, figure: (totals: PeriodTotals) => Money, look?: Look])[] = [
  ['Realized gains', ({ gain }) => gain],
  ['Realized losses', ({ loss }) => loss],
  ["Net realized on the period's movements", ({ net }) => net, 'result'],
  ['Realized on late changes to closed periods', ({ lateNet }) => lateNet],
  ['Posted: realized', ({ posted }) => posted.realized],
  ['Posted: prior-period adjustments', ({ posted }) => posted.priorPeriod],
  ['Posted: unrealized', ({ posted }) => posted.unrealized],
  ['Posted: reversals of revaluations', ({ posted }) => posted.reversals],
  ['Posted with G/L dates in the period', ({ posted }) => posted.total, 'result'],
];

export function resultTable({ base, totals, previous, due }: PeriodReport): Table {
  const columns = {
    label: column.text(base.code),
    now: column.figure(periodName(totals)),
    before: column.figure(periodName(previous)),
    change: column.figure('Change'),
  };
  return tableOf({ title: 'Result', about: 'beside the period before' }, columns, () => [
    ...LINES.map(([label, figure, look]) => {
      const [now, before] = [figure(totals), figure(previous)];
      return { label, now, before, change: now.minus(before), look };
    }),
    { label: `Still due for movements up to ${totals.to}`, now: due },
  ]);
}

export function currenciesTable({ base, currencies, totals, due }: PeriodReport): Table {
  const columns = {
    currency: column.label('Currency'),
    ...Object.fromEntries(Object.entries(POSTED).map(([key, title]) => [key, column.figure(title)])),
    due: column.figure('Still due'),
  };
  return tableOf({ title: 'Posted by currency', about: `in ${base.code}, gains positive` }, columns, () => [
    ...bySize(currencies, ({ posted }) => posted.total).map((each) => ({ ...each, ...each.posted })),
    ...(currencies.length > 1 ? [{ currency: 'All', ...totals.posted, due, look: 'total' as const }] : []),
  ]);
}

export function largestTable({ base, largest }: PeriodReport): Table {
  const columns = {
    ledger: column.ledger('Ledger'),
    date: column.date('Date'),
    document: column.text('Document'),
    description: column.text('Description', NOTE),
    source: column.source('Source', FILES),
    amount: column.figure('Amount'),
    rate: column.rate('Rate'),
    difference: column.figure(`Difference ${base.code}`),
  };
  return tableOf({ title: 'Largest differences' }, columns, () => largest);
}

/** Largest first. */
export function priorPeriodTable({ base, entries }: PeriodReport, { inBrief = false } = {}): Table {
  const netOf = ({ gain, loss }: { gain: bigint; loss: bigint }) => new Money(gain - loss, base.places);
  const all = bySize(
    entries.filter(({ kind, isPriorPeriod }) => kind === 'realized' && isPriorPeriod),
    netOf,
  );
  const shown = inBrief ? all.slice(0, FEW) : all;
  const columns = {
    ledger: column.ledger('Ledger'),
    date: column.date('Movement of'),
    document: column.text('Document'),
    glDate: column.date('G/L date'),
    id: column.label('Entry'),
    net: column.figure(`Net ${base.code}`),
  };
  const count = counted(all.length, 'entry', 'entries');
  const about = shown.length < all.length ? `the ${FEW} largest of ${count}` : count;
  return tableOf({ title: 'Prior-period adjustments', about }, columns, () =>
    shown.map((entry) => ({
      ...entry,
      ledger: entry,
      date: entry.date ?? entry.firstDate,
      net: netOf(entry),
    })),
  );
}
