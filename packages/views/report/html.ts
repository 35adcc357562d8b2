import { createHash } from 'node:crypto';
import type { Report } from '../../books/queries/index.js';
import { grouped } from './figures.js';
import { ledgerSections, summarySection } from './html/ledgers.js';
import { entriesSection, exceptionsSection, reconciliationSection } from './html/sections.js';
import { styleSheet } from './html/style.js';
import { amount } from './html/table.js';
import { type Content, type Html, html, trusted } from './markup.js';
import { entriesTitle, optionsOf, outcomeOf, requestTime, titleOf } from './wording.js';

/** One page that needs no script and no network, to be printed and signed. */
export function reportHtml(report: Report): Iterable<string> {
  const title = `${titleOf(report)}, ${report.mode} run ${report.runId}`;
  const style = styleSheet(title);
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
        ${heading(report)}
        <main>
          ${overview(report)} ${exceptionsSection(report.exceptions)}
          ${report.reconciliation && reconciliationSection(report.reconciliation)} ${summarySection(report)}
          ${ledgerSections(report)} ${entriesSection(report)}
        </main>
        ${signatures(report)}
      </body>
    </html>`.chunks();
}

function heading(report: Report): Html {
  return html`<header>
    <div>
      <h1>${titleOf(report)}</h1>
      <p>Run ${report.runId}, requested by <bdi>${report.requestedBy}</bdi> on ${requestTime(report)}</p>
    </div>
    <span class="stamp ${report.mode}">${report.mode}</span>
  </header>`;
}

function overview(report: Report): Html {
  const { totals, baseCurrency, entries } = report;
  const term = (label: string, value: Content) =>
    html`<div>
      <dt>${label}</dt>
      <dd>${value}</dd>
    </div>`;
  const figures = [
    term(`Gains, ${baseCurrency}`, amount(totals.gain)),
    term(`Losses, ${baseCurrency}`, amount(totals.loss)),
    term(`Net, ${baseCurrency}`, html`<b>${amount(totals.net)}</b>`),
    term(entriesTitle(report), grouped(entries.length)),
  ];
  const options = optionsOf(report).map(({ label, value, otherwise }) =>
    term(label, value ?? html`<span class="soft">${otherwise}</span>`),
  );
  return html`<p class="outcome">${outcomeOf(report)}</p>
    <dl class="totals">${figures}</dl>
    <dl>${options}</dl>`;
}

function signatures({ mode, runId, totals, baseCurrency }: Report): Html {
  const lines = ['Prepared by', 'Approved by'].flatMap((role) => [role, 'Signature', 'Date']);
  return html`<footer>
    <h2>Sign-off <small>${mode} run ${runId}, net ${amount(totals.net)} ${baseCurrency}</small></h2>
    <div class="signatures">${lines.map((label) => html`<span>${label}</span>`)}</div>
  </footer>`;
}
