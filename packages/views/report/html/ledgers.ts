import type { LedgerView, Report } from '../../../books/queries/index.js';
import { isZero, negated, sliceOf, sum, unexplained } from '../figures.js';
import { type Content, type Html, html } from '../markup.js';
import { counted, ledgerName, workFileOf } from '../wording.js';
import { type Column, type Row, alert, amount, note, placeOf, rateFrom, table } from './table.js';

export function summarySection(report: Report): Html {
  if (report.ledgers.length === 0)
    return html`<h2>Ledgers</h2>
      <p>No ledger has movements for this run.</p>`;
  return html`<section>
    <h2>
      Ledgers <small>Balances in each ledger's currency, other amounts in ${report.baseCurrency}</small>
    </h2>
    ${report.kind === 'realized' ? realizedSummary(report) : revaluationSummary(report)}
  </section>`;
}

function realizedSummary({ ledgers, totals }: Report): Html {
  const titles = ['Balance', 'Movements', 'Gains', 'Losses', 'Net', 'Open lots'];
  const columns = titles.map((title): Column => [title, 'figure']);
  const rows = ledgers.map((ledger, index) => {
    const { balance, movementsBase, gain, loss, net, baseBalance } = ledger;
    const figures = [balance, movementsBase, gain, loss, net, baseBalance].map(amount);
    return { cells: [link(ledger, index), ...figures, verdict(ledger)] };
  });
  const [movements, lots] = [totalOf(ledgers, 'movementsBase'), totalOf(ledgers, 'baseBalance')];
  const total = ['Total', null, ...[movements, totals.gain, totals.loss, totals.net, lots].map(amount)];
  return table(
    [['Ledger', 'text'], ...columns, ['Tie-out', 'fixed']],
    [...rows, { cells: total, look: 'total' }],
  );
}

function revaluationSummary({ ledgers, totals }: Report): Html {
  const columns = ['Balance', 'Cost', 'Rate', 'Value', 'Unrealized'].map((title): Column => [
    title,
    'figure',
  ]);
  const rows = ledgers.map((ledger, index) => {
    const { balance, baseBalance, rate, rateSource, value, unrealized } = ledger;
    const valuation = [
      rate ? rateFrom(rate, rateSource) : alert('No rate'),
      amount(value),
      amount(unrealized),
    ];
    return { cells: [link(ledger, index), amount(balance), amount(baseBalance), ...valuation] };
  });
  const total = ['Total', null, null, null, null, amount(totals.net)];
  return table([['Ledger', 'text'], ...columns], [...rows, { cells: total, look: 'total' }]);
}

function totalOf(ledgers: readonly LedgerView[], figure: 'movementsBase' | 'baseBalance'): string {
  return sum(ledgers.map((ledger) => ledger[figure]));
}

function link(ledger: LedgerView, index: number): Html {
  return html`<a href="#ledger-${index + 1}">${ledgerName(ledger)}</a> ${ledger.blocked && alert('Blocked')}`;
}

function verdict(ledger: LedgerView): Html {
  const gap = unexplained(ledger);
  return isZero(gap) ? html`<span class="flag agreed">Agrees</span>` : alert(`Off by ${amount(gap) ?? ''}`);
}

export function* ledgerSections({ kind, ledgers, baseCurrency }: Report): Iterable<Html> {
  if (ledgers.length === 0) return;
  yield kind === 'realized'
    ? html`<h2 class="part">Differences and open lots</h2>
        <p class="soft">
          Under each movement are the lots it used. A lot's difference is what it was settled at, less its
          base amount; a gain is positive. Rates are ${baseCurrency} per unit.
        </p>`
    : html`<h2>Open lots</h2>`;

  for (const [index, ledger] of ledgers.entries()) {
    const showDifferences = kind === 'realized' && ledger.differenceCount > 0;
    yield html`<section class="ledger" id="ledger-${index + 1}">
      <h3>
        <bdi>${ledgerName(ledger)}</bdi> ${ledger.blocked && alert('Blocked')}
        <small>${counted(ledger.movementCount, 'movement')}, ${workFileOf(ledger)}</small>
      </h3>
      ${showDifferences && table(differenceColumns(ledger, baseCurrency), differenceRows(ledger))}
      ${ledger.openLotCount > 0 && table(lotColumns(ledger, baseCurrency), lotRows(ledger))}
      <p class="tie-out">${tieOut(ledger)} ${verdict(ledger)}</p>
    </section>`;
  }
}

/** The titles name the ledger, since they are what a printer repeats on the next page. */
function leadingColumns(what: string, ledger: LedgerView, baseCurrency: string): Column[] {
  return [
    ['Date', 'fixed'],
    [`${what} of ${ledger.account}`, 'text'],
    ['Source', 'source'],
    [`Amount ${ledger.currency}`, 'figure'],
    ['Rate', 'figure'],
    [`Base ${baseCurrency}`, 'figure'],
  ];
}

function differenceColumns(ledger: LedgerView, baseCurrency: string): Column[] {
  const results = ['Settled at', 'Per lot', 'Difference'].map((title): Column => [title, 'figure']);
  return [...leadingColumns('Differences', ledger, baseCurrency), ...results];
}

function lotColumns(ledger: LedgerView, baseCurrency: string): Column[] {
  // The same blank columns keep the lots' figures under those of the differences.
  const blank: Column = ['', 'figure'];
  return [...leadingColumns('Open lots', ledger, baseCurrency), blank, blank, blank];
}

function* differenceRows(ledger: LedgerView): Iterable<Row> {
  for (const movement of ledger.differences()) {
    const { date, document, description, revision, source } = movement;
    const title = [html`<b>${document}</b>${revision > 1 && ` (revision ${revision})`}`, note(description)];
    const booked = [
      amount(movement.amount),
      rateFrom(movement.rate, movement.rateSource),
      amount(movement.baseAmount),
    ];
    yield {
      cells: [date, title, placeOf(source), ...booked, null, null, amount(movement.difference)],
    };

    for (const match of movement.matches) {
      const lot = [match.lotDate, `Lot ${match.lotDocument ?? ''}`, placeOf(match.lotSource)];
      const slice = [amount(sliceOf(match, movement)), rateFrom(match.lotRate, null), amount(match.lotBase)];
      const result = [amount(negated(match.movementBase)), amount(match.difference)];
      yield { cells: [...lot, ...slice, ...result], look: 'under lot' };
    }
  }
  const line = (label: string, figure: string) => [null, label, ...Array<null>(6).fill(null), amount(figure)];
  yield { cells: line('Gains', ledger.gain) };
  yield { cells: line('Losses', ledger.loss), look: 'under' };
  yield { cells: line('Net', ledger.net), look: 'total' };
}

function* lotRows(ledger: LedgerView): Iterable<Row> {
  for (const lot of ledger.openLots()) {
    const title = [html`<b>${lot.document}</b>`, placeOf(lot.source)];
    yield {
      cells: [
        lot.date,
        ...title,
        amount(lot.amount),
        rateFrom(lot.rate, lot.rateSource),
        amount(lot.baseAmount),
      ],
    };
  }
  yield {
    cells: [null, 'Balance', null, amount(ledger.balance), null, amount(ledger.baseBalance)],
    look: 'total',
  };
}

function tieOut(ledger: LedgerView): Content {
  const [movements, net, lots] = [ledger.movementsBase, ledger.net, ledger.baseBalance].map(amount);
  const sign = isZero(unexplained(ledger)) ? '=' : '≠';
  return html`Tie-out: movements <b>${movements}</b> + realized differences <b>${net}</b> ${sign} open lots
    <b>${lots}</b> &ensp;`;
}
