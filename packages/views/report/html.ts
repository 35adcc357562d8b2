import { createHash } from 'node:crypto';
import { type Report, blockingFirst } from '../../books/queries/index.js';
import type { PeriodReport } from '../../books/queries/period/index.js';
import type { Document } from './document.js';
import { chartHtml } from './html/chart.js';
import { styleSheet } from './html/style.js';
import { amount, tableHtml } from './html/table.js';
import { type Content, type Html, html, trusted } from './markup.js';
import { periodDocument } from './period.js';
import { runDocument } from './run.js';
import {
  type Question,
  breaksTable,
  candidatesTable,
  choicesTable,
  exceptionsTable,
  isQuestion,
} from './tables/exceptions.js';
import { FEW, type Table } from './tables/table.js';
import { exceptionCount, ledgerName } from './wording.js';

export const reportHtml = (report: Report): Iterable<string> => documentHtml(runDocument(report));

export const periodHtml = (report: PeriodReport): Iterable<string> => documentHtml(periodDocument(report));

/** One file that needs no script and no network: the pages to sign, and then the schedules. */
function documentHtml(document: Document): Iterable<string> {
  const title = `${document.title}, ${document.reference}`;
  const style = styleSheet(document.firm === null ? title : `${document.firm}: ${title}`);
  const hash = createHash('sha256').update(style).digest('base64');
  const policy = `default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${trusted(`<style>${style}</style>`)}
      </head>
      <body>
        <header>
          <div>
            <p class="firm">${document.firm}</p>
            <h1>${document.title}</h1>
            <p>${document.byline}</p>
          </div>
          <span class="stamp ${document.stamp}">${document.stamp}</span>
        </header>
        <main>
          ${overview(document)} ${document.chart && chartHtml(document.chart)}
          ${document.summary.map(section)} ${findings(document)} ${signOff(document)} ${folded(document)}
        </main>
      </body>
    </html>`.chunks();
}

const heading = ({ title, about, isAlert }: Omit<Table, 'shownIn'>) =>
  html`<h2 class="${isAlert && 'alert'}"><bdi>${title}</bdi> <small>${about}</small></h2>`;

function section(table: Table): Html {
  const foot = table.foot && html`<p class="foot ${table.isAlert && 'alert'}">${table.foot}</p>`;
  return html`<section>${tableHtml(table, {}, heading(table))}${foot}</section>`;
}

function overview({ warnings, outcome, headline, facts }: Document): Html {
  const term = (label: string, value: Content) =>
    html`<div>
      <dt>${label}</dt>
      <dd>${value}</dd>
    </div>`;
  return html`${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
    <p class="outcome">${outcome}</p>
    <dl class="totals">${headline.map(([label, value]) => term(label, amount(value)))}</dl>
    <dl>${facts.map(([label, value]) => term(label, value))}</dl>`;
}

const REST = 'The first are here, and all are in the schedules.';

const hasManyBreaks = ({ reconciliation }: Document) =>
  reconciliation !== undefined && reconciliation.breaks.length + reconciliation.notices.length > FEW;

/** Exceptions and breaks, as far as they fit on the pages to sign. */
function* findings(document: Document): Iterable<Content> {
  const { exceptions, reconciliation } = document;
  if (document.stamp === 'closed') return; // They can still change, and so are no part of a closed period's report.
  const count = exceptions.length === 0 ? 'None.' : `${exceptionCount(exceptions)}.`;
  yield heading({ title: 'Exceptions', about: exceptions.length > FEW ? `${count} ${REST}` : count });
  yield html`<section>${tableHtml(exceptionsTable(blockingFirst(exceptions).slice(0, FEW)))}</section>`;
  if (!reconciliation) return;
  const { title, about } = breaksTable(reconciliation);
  const breaks = reconciliation.breaks.slice(0, FEW);
  const notices = reconciliation.notices.slice(0, FEW - breaks.length);
  yield heading({ title, about: hasManyBreaks(document) ? `${about} ${REST}` : about });
  yield html`<section>${tableHtml(breaksTable({ ...reconciliation, breaks, notices }))}</section>`;
}

function signOff({ reference, headline, preparedBy, approvedBy }: Document): Html {
  const lines = (role: string, name: string | null) =>
    [role, 'Signature', 'Date'].map(
      (label) => html`<div><b>${label === role && name}</b> <span>${label}</span></div>`,
    );
  const signed = headline.slice(0, 1).map(([label, value]) => `${label}: ${amount(value)}`);
  return html`<footer>
    <h2>Sign-off <small>${reference}. ${signed}</small></h2>
    <div class="signatures">${lines('Prepared by', preparedBy)} ${lines('Approved by', approvedBy)}</div>
  </footer>`;
}

/** Nothing where there are no schedules, which would print as an empty page. */
function folded(document: Document): Content {
  if (schedules(document).next().done) return null;
  const { isLong } = document;
  const hint = isLong && ': they are long, and are shown and printed only once this is opened';
  return html`<details ${!isLong && 'open'}>
    <summary>Schedules${hint}</summary>
    ${schedules(document)}
  </details>`;
}

function* schedules(document: Document): Generator<Content> {
  const { exceptions, reconciliation } = document;
  const questions = blockingFirst(exceptions).filter(isQuestion);
  if (questions.length > 0) yield [heading({ title: 'Questions' }), questions.map(questionHtml)];
  if (exceptions.length > FEW) yield section(exceptionsTable(exceptions));
  if (reconciliation && hasManyBreaks(document)) yield section(breaksTable(reconciliation));
  for (const table of document.schedules()) yield section(table);
}

function questionHtml(question: Question): Html {
  return html`<div class="question">
    <p>
      <b class="${question.blocking && 'alert'}">${question.id} ${ledgerName(question)}</b>
      ${question.message}
    </p>
    ${tableHtml(candidatesTable(question))} ${tableHtml(choicesTable([question]))}
  </div>`;
}
