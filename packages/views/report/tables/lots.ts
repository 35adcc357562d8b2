/** Differences, the lots that they used, and open lots. */
import type {
  DifferenceView,
  LedgerView,
  LotView,
  MatchView,
  RunShare,
} from '../../../books/queries/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import { type BaseCurrency, Money } from '../../../domain/money/index.js';
import { grouped, isZero, unexplained } from '../figures.js';
import { counted, ledgerName, workFileOf } from '../wording.js';
import { type Column, FILES, type Fields, NOTE, type Table, WORKBOOK, column, tableOf } from './table.js';

/** What a report lists of one ledger. */
export interface Listed extends LedgerName {
  differences(): Iterable<DifferenceView>;
}

export const movementColumns = (base: BaseCurrency, currency = '') => ({
  date: column.date('Date'),
  document: column.text('Document'),
  description: column.text('Description', NOTE),
  source: column.source('Source', FILES),
  amount: column.figure(`Amount ${currency}`),
  rate: column.rate('Rate'),
  rateSource: column.text('Rate from', { isNote: true }),
  baseAmount: column.figure(`Base ${base.code}`),
});

const ledgerColumns = (base: BaseCurrency, currency: string) => ({
  ...movementColumns(base, currency),
  settledAt: column.figure('Settled at', FILES),
  perLot: column.figure('Per lot'),
  difference: column.figure('Difference'),
});

type LedgerRow = Fields<keyof ReturnType<typeof ledgerColumns>>;

/** The slice has the lot's own sign, which is the opposite of the movement's. */
const lotUsed = (match: MatchView, movement: DifferenceView) => ({
  date: match.lotDate,
  document: match.lotDocument,
  source: match.lotSource,
  amount: movement.amount.amount < 0n ? match.amount : match.amount.negated(),
  rate: match.lotRate,
  baseAmount: match.lotBase,
  settledAt: match.movementBase.negated(),
  perLot: match.difference,
});

/** Each difference above the lots that it used. With `share`, the sums lead down to what the run posts. */
function* differenceRows(listed: Listed, { places }: BaseCurrency, share?: RunShare): Iterable<LedgerRow> {
  let [count, gain, loss] = [0, 0n, 0n];
  for (const movement of listed.differences()) {
    const { document, description, revision, difference } = movement;
    const note = revision > 1 ? `${description ?? ''} (revision ${revision})` : description;
    yield { ...movement, document: document ?? '-', description: note };
    for (const match of movement.matches) {
      yield { ...lotUsed(match, movement), document: `lot ${match.lotDocument ?? '-'}`, look: 'detail' };
    }
    count++;
    if (difference.amount > 0n) gain += difference.amount;
    else loss -= difference.amount;
  }
  if (count === 0 && !share) return;
  const net = new Money(gain - loss, places);
  const earlier = share && (share.gain.amount !== gain || share.loss.amount !== loss) && share.net.minus(net);
  yield { document: 'Gains', difference: new Money(gain, places), look: 'subtotal' };
  yield { document: 'Losses', difference: new Money(loss, places), look: 'subtotal' };
  yield { document: 'Net', difference: net, look: earlier ? 'subtotal' : 'total' };
  if (!earlier) return;
  yield { document: 'Posted earlier', difference: earlier, look: 'subtotal' };
  yield { document: 'This run', difference: share.net, look: 'total' };
}

export interface LedgerParts {
  readonly listed?: Listed | undefined;
  readonly share?: RunShare | undefined;
  readonly hasLots?: boolean;
}

/** One ledger as it is printed: differences, open lots, balance and tie-out. `ledger` is unset if it has no rows. */
export function ledgerTable(
  name: LedgerName,
  ledger: LedgerView | undefined,
  base: BaseCurrency,
  { listed, share, hasLots = true }: LedgerParts = {},
): Table {
  const heading = ledger && {
    about: `${counted(ledger.movementCount, 'movement')}, ${workFileOf(ledger)}${ledger.blocked ? ', BLOCKED' : ''}`,
    foot: tieOut(ledger),
    isAlert: ledger.blocked || !isZero(unexplained(ledger)),
  };
  return tableOf({ title: ledgerName(name), ...heading }, ledgerColumns(base, name.currency), function* () {
    if (listed) yield* differenceRows(listed, base, share);
    if (!ledger) return;
    for (const lot of hasLots ? ledger.openLots() : [])
      yield { ...lot, document: `Open lot ${lot.document ?? '-'}` };
    yield {
      document: 'Balance',
      amount: ledger.balance,
      baseAmount: ledger.baseBalance,
      look: 'total' as const,
    };
  });
}

export function tieOut(ledger: LedgerView): string {
  const left = `movements ${grouped(ledger.movementsBase)} + differences ${grouped(ledger.net)}`;
  const right = `open lots ${grouped(ledger.baseBalance)}`;
  const gap = unexplained(ledger);
  return isZero(gap)
    ? `Tie-out: ${left} = ${right}, all to date`
    : `DOES NOT TIE OUT by ${grouped(gap)}: ${left}, but ${right}`;
}

const LEDGER = { ledger: column.ledger('Ledger') };
const ID = { id: column.text('Difference id', WORKBOOK) };

export function differencesTable(ledgers: readonly Listed[], base: BaseCurrency): Table {
  const own = {
    difference: column.figure(`Difference ${base.code}`),
    revision: column.figure('Revision', WORKBOOK),
  };
  return tableOf(
    { title: 'Differences' },
    { ...LEDGER, ...movementColumns(base), ...own, ...ID },
    function* () {
      for (const ledger of ledgers)
        for (const movement of ledger.differences()) yield { ...movement, ledger };
    },
  );
}

export function lotsUsedTable(ledgers: readonly Listed[], base: BaseCurrency): Table {
  const columns = {
    ...LEDGER,
    usedOn: column.date('Date'),
    usedBy: column.text('Document'),
    date: column.date('Lot date'),
    document: column.text('Lot document'),
    source: column.source('Source'),
    amount: column.figure('Amount used'),
    rate: column.rate('Lot rate'),
    baseAmount: column.figure(`Lot base ${base.code}`),
    settledAt: column.figure(`Settled at ${base.code}`),
    perLot: column.figure(`Difference ${base.code}`),
    ...ID,
  };
  return tableOf({ title: 'Lots used' }, columns, function* () {
    for (const ledger of ledgers) {
      for (const movement of ledger.differences()) {
        const { date: usedOn, document: usedBy, id } = movement;
        for (const match of movement.matches)
          yield { ...lotUsed(match, movement), ledger, usedOn, usedBy, id };
      }
    }
  });
}

/** Lots or movements of many ledgers, in one list. */
export function lotsTable<Ledger extends LedgerName>(
  title: string,
  ledgers: readonly Ledger[],
  base: BaseCurrency,
  lotsOf: (ledger: Ledger) => Iterable<LotView>,
  leading: Readonly<Record<string, Column>> = {},
): Table {
  return tableOf({ title }, { ...LEDGER, ...leading, ...movementColumns(base) }, function* () {
    for (const ledger of ledgers) for (const lot of lotsOf(ledger)) yield { ...lot, ledger };
  });
}
