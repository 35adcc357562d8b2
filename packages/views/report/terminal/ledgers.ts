import type { LedgerView, Report } from '../../../books/queries/index.js';
import { grouped, isZero, quoted, sliceOf, sum, unexplained } from '../figures.js';
import { counted, ledgerName, workFileOf } from '../wording.js';
import { type Look, paragraph } from './lines.js';
import { type Column, type Row, figure, fixed, table, text } from './table.js';

/** One ledger in full: each difference above the lots it used, then the open lots and the tie-out. */
export function* ledgerText(ledger: LedgerView, baseCurrency: string, look: Look): Iterable<string> {
  const inset = { ...look, indent: 2 };
  yield heading(ledger, look);
  yield* table(columns(ledger, baseCurrency), ledgerRows(ledger), inset);
  yield paragraph(tieOut(ledger), inset, isZero(unexplained(ledger)) ? undefined : 'red');
}

/** What `lots` prints. */
export function* lotsText(
  ledgers: readonly LedgerView[],
  baseCurrency: string,
  asOf: string | null,
  look: Look = {},
): Iterable<string> {
  const holding = ledgers.filter((ledger) => ledger.openLotCount > 0 || ledger.blocked);
  const when = asOf === null ? '' : ` as of ${asOf}`;
  if (holding.length === 0) {
    yield paragraph(`No open lots${when}.`, look);
    return;
  }
  yield paragraph(`Open lots${when}, base currency ${baseCurrency}`, look, 'bold');
  for (const ledger of holding) {
    yield heading(ledger, look);
    yield* table(columns(ledger, baseCurrency), lotRows(ledger, ''), { ...look, indent: 2 });
  }
  const lots = counted(
    holding.reduce((count, ledger) => count + ledger.openLotCount, 0),
    'lot',
  );
  const cost = grouped(sum(holding.map((ledger) => ledger.baseBalance)));
  yield `\n${paragraph(`${lots} in ${counted(holding.length, 'ledger')}, at a cost of ${cost} ${baseCurrency}.`, look)}`;
}

/** One line per ledger. */
export function* summaryText(report: Report, look: Look): Iterable<string> {
  const { ledgers, totals, baseCurrency } = report;
  const titles = ['Balance', `Cost ${baseCurrency}`, 'Gains', 'Losses', 'Net'];
  const rows = ledgers.map((ledger) => {
    const { balance, baseBalance, gain, loss, net } = ledger;
    return flagged(ledger, [balance, baseBalance, gain, loss, net].map(grouped));
  });
  const cost = sum(ledgers.map((ledger) => ledger.baseBalance));
  const total = ['Total', null, ...[cost, totals.gain, totals.loss, totals.net].map(grouped)];
  yield '\n';
  yield* table(
    [text('Ledger'), ...titles.map(figure), fixed('')],
    [...rows, { cells: total, style: 'bold' }],
    look,
  );

  const untied = ledgers.filter((ledger) => !isZero(unexplained(ledger)));
  if (untied.length === 0)
    yield paragraph('Tie-out: movements + differences = open lots in every ledger.', look);
  for (const ledger of untied) yield paragraph(`${ledgerName(ledger)}: ${tieOut(ledger)}`, look, 'red');
}

export function* revaluationText({ ledgers, baseCurrency }: Report, look: Look): Iterable<string> {
  const shown = (value?: string | null) => (value == null ? null : grouped(value));
  const rows = ledgers.map((ledger) => {
    const { balance, baseBalance, rate, rateSource = null, value, unrealized } = ledger;
    const valuation = [rate == null ? 'no rate' : quoted(rate), rateSource, shown(value), shown(unrealized)];
    return flagged(ledger, [grouped(balance), grouped(baseBalance), ...valuation]);
  });
  const held = [text('Ledger'), figure('Balance'), figure(`Cost ${baseCurrency}`)];
  const valued = [fixed('Rate'), text('Rate from'), figure(`Value ${baseCurrency}`), figure('Unrealized')];
  yield '\n';
  yield* table([...held, ...valued, fixed('')], rows, look);
}

function flagged(ledger: LedgerView, cells: readonly (string | null)[]): Row {
  return {
    cells: [ledgerName(ledger), ...cells, ledger.blocked ? 'BLOCKED' : null],
    style: ledger.blocked ? 'red' : undefined,
  };
}

function heading(ledger: LedgerView, look: Look): string {
  const title = `${ledgerName(ledger)}  (${counted(ledger.movementCount, 'movement')}, ${workFileOf(ledger)})`;
  return `\n${ledger.blocked ? paragraph(`${title}  BLOCKED`, look, 'red') : paragraph(title, look, 'bold')}`;
}

function columns({ currency }: LedgerView, baseCurrency: string): Column[] {
  const amounts = [figure(`Amount ${currency}`), fixed('Rate'), figure(`Base ${baseCurrency}`)];
  return [fixed('Date'), text('Document'), ...amounts, figure('Per lot'), figure('Difference')];
}

function* ledgerRows(ledger: LedgerView): Iterable<Row> {
  for (const movement of ledger.differences()) {
    const { date, document, amount, rate, rateSource, baseAmount, difference } = movement;
    yield [
      date,
      named(document, rateSource),
      ...amounts(amount, rate, baseAmount),
      null,
      grouped(difference),
    ];
    for (const match of movement.matches) {
      const slice = amounts(sliceOf(match, movement), match.lotRate, match.lotBase);
      const lot = `  lot ${match.lotDocument ?? '-'}`;
      yield { cells: [`  ${match.lotDate}`, lot, ...slice, grouped(match.difference)], style: 'dim' };
    }
  }
  const total = (label: string, value: string) => [null, label, null, null, null, null, grouped(value)];
  if (ledger.differenceCount > 0) {
    yield total('Gains', ledger.gain);
    yield total('Losses', ledger.loss);
    yield { cells: total('Net', ledger.net), style: 'bold' };
  }
  yield* lotRows(ledger, 'Open lot ');
}

function* lotRows(ledger: LedgerView, label: string): Iterable<Row> {
  for (const { date, document, amount, rate, rateSource, baseAmount } of ledger.openLots()) {
    yield [date, label + named(document, rateSource), ...amounts(amount, rate, baseAmount)];
  }
  yield {
    cells: [null, 'Balance', grouped(ledger.balance), null, grouped(ledger.baseBalance)],
    style: 'bold',
  };
}

function named(document: string | null, rateSource: string | null): string {
  return (document ?? '-') + (rateSource === null ? '' : ` (${rateSource})`);
}

function amounts(amount: string, rate: string, base: string): string[] {
  return [grouped(amount), quoted(rate), grouped(base)];
}

function tieOut(ledger: LedgerView): string {
  const left = `movements ${grouped(ledger.movementsBase)} + differences ${grouped(ledger.net)}`;
  const right = `open lots ${grouped(ledger.baseBalance)}`;
  const gap = unexplained(ledger);
  return isZero(gap)
    ? `Tie-out: ${left} = ${right}`
    : `DOES NOT TIE OUT by ${grouped(gap)}: ${left}, but ${right}`;
}
