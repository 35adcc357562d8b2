import type {
  BreakView,
  EntryView,
  ExceptionView,
  Reconciliation,
  Report,
} from '../../../books/queries/index.js';
import { isZero, sideTotal } from '../figures.js';
import { type Content, type Html, html } from '../markup.js';
import {
  blockingFirst,
  counted,
  entriesTitle,
  exceptionCount,
  glAccountOf,
  ledgerName,
  reconciliationOutcome,
} from '../wording.js';
import { type Column, type Row, alert, amount, note, table } from './table.js';

export function exceptionsSection(exceptions: readonly ExceptionView[]): Html {
  if (exceptions.length === 0) return html`<h2>Exceptions <small>None.</small></h2>`;
  const columns: Column[] = [
    ['Kind', 'fixed'],
    ['Ledger', 'fixed'],
    ['Cause', 'text'],
  ];
  const rows = blockingFirst(exceptions).map((exception) => {
    const kind = exception.blocking ? alert('Blocking') : html`<span class="flag soft">Notice</span>`;
    return { cells: [kind, ledgerName(exception), exception.message] };
  });
  return html`<section>
    <h2>Exceptions <small>${exceptionCount(exceptions)}</small></h2>
    ${table(columns, rows)}
  </section>`;
}

export function reconciliationSection(reconciliation: Reconciliation): Html {
  const figures = ['Ours', 'Pershing', 'Difference'].map((title): Column => [title, 'figure']);
  const side = (figure: BreakView['ours']): Content => figure && [amount(figure.value), note(figure.source)];
  const rows = reconciliation.breaks.map(({ date, account, subject, message, ours, theirs, difference }) => {
    const title = [html`<b>${account}</b> ${subject}`, !ours && note(message)];
    return { cells: [date, title, side(ours), side(theirs), amount(difference)] };
  });
  return html`<section class="reconciliation">
    <h2>Reconciliation to Pershing <small>${reconciliationOutcome(reconciliation)}</small></h2>
    ${rows.length > 0 && table([['Date', 'fixed'], ['Break', 'text'], ...figures], rows)}
    ${reconciliation.notices.map((notice) => html`<p><span class="flag soft">Not compared</span> ${notice}</p>`)}
  </section>`;
}

export function entriesSection(report: Report): Html {
  const { entries, baseCurrency } = report;
  if (entries.length === 0) return html`<h2>${entriesTitle(report)} <small>None.</small></h2>`;
  const columns: Column[] = [
    ['G/L date', 'fixed'],
    ['Ledger and document', 'text'],
    ['Entry', 'text'],
    ['G/L account', 'text'],
    [`Debit ${baseCurrency}`, 'figure'],
    [`Credit ${baseCurrency}`, 'figure'],
  ];
  return html`<section>
    <h2>${entriesTitle(report)} <small>${counted(entries.length, 'entry', 'entries')}</small></h2>
    ${table(columns, entryRows(entries))}
  </section>`;
}

function* entryRows(entries: readonly EntryView[]): Iterable<Row> {
  const side = (figure: string) => (isZero(figure) ? null : amount(figure));
  for (const entry of entries) {
    // What names an entry stands beside its first two lines.
    const names: Content[][] = [
      [entry.glDate, ledgerName(entry), entry.description],
      [null, html`<b>${entry.document}</b>`, note(entry.id)],
    ];
    for (const [index, line] of entry.lines.entries()) {
      const cells = [
        ...(names[index] ?? [null, null, null]),
        glAccountOf(line),
        side(line.debit),
        side(line.credit),
      ];
      yield { cells, look: index === 0 ? undefined : 'under' };
    }
  }
  const totals = [sideTotal(entries, 'debit'), sideTotal(entries, 'credit')].map(amount);
  yield { cells: [null, 'Total', null, null, ...totals], look: 'total' };
}
