import { recordsAt } from '../../../packages/books/queries/live/index.js';
import { formatAmount, placesOf } from '../../../packages/domain/money/index.js';
import { type Value, isField, tablesOf } from '../../../packages/sources/pershing/layouts.js';
import type { LedgerRowEvent, StatementEvent } from '../../../packages/streams/events/index.js';
import type { PershingEvent } from '../../../packages/streams/events/pershing.js';
import { type Content, html } from '../../../packages/views/report/index.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { grid } from './grid.js';
import { fileHref, ledgerLink } from './links.js';
import { type Term, banner, button, figure, heading, panel, soft, terms, timeOf } from './parts.js';

const WIDTH = 100;

export async function recordPage(site: Site, { params: { fileId = '', line = '' } }: Visit): Promise<Page> {
  const { model } = site;
  const records = /^\d{1,15}$/.test(line) ? await recordsAt(model, { fileId, line: Number(line) }) : [];
  if (records.length === 0)
    throw new NotFoundError(`The log has no cash record on line ${line} of file ${fileId}.`);
  const file = model.file(fileId);
  const title = file ? `${file.name} line ${line}` : `Message ${fileId.slice(0, 12)}`;
  const body = [
    heading(
      html`<bdi>${title}</bdi>`,
      html`As it arrived${file?.status === 'accepted' && ` on ${timeOf(file.at)}`}. The SHA-256 of the
        ${file ? 'file' : 'message'} begins <code>${fileId}</code>.`,
      button(fileHref(fileId), file ? 'About the file' : 'About the message'),
    ),
    file?.status === 'retracted' &&
      banner('warn', 'This file has been retracted, so its movements no longer count.'),
    records.map((record) =>
      'recordType' in record
        ? pershingRecord(record)
        : 'type' in record
          ? statementRecord(record)
          : ledgerRow(site, record),
    ),
  ];
  return { title, section: 'Files', body };
}

function pershingRecord({ form, recordType, line, raw, fields }: PershingEvent): Content {
  const table = tablesOf(form).get(recordType);
  const values = (fields ?? {}) as Partial<Record<string, Value>>;
  const rows = (table?.parts ?? []).filter(isField).flatMap(({ name, doc, from, to }) => {
    const value = values[name] ?? false;
    return value === false
      ? []
      : [
          {
            cells: [
              from === to ? from : `${from}–${to}`,
              name,
              html`<code><bdi>${String(value)}</bdi></code>`,
              soft(doc),
            ],
          },
        ];
  });
  const stretches = Array.from({ length: Math.ceil(raw.length / WIDTH) }, (_, n) => [
    soft(`${String(n * WIDTH + 1).padStart(4)}  `),
    html`<span class="text">${raw.slice(n * WIDTH, (n + 1) * WIDTH)}</span>`,
    '\n',
  ]);
  return panel(
    recordType === 'message' ? `${form} message` : `${form} record ${recordType}, line ${line}`,
    table?.about ?? 'of a type without a layout',
    [
      html`<pre class="raw">${stretches}</pre>`,
      grid(
        [
          ['Positions', 'fixed'],
          ['Field', 'fixed'],
          ['Value', 'text'],
          ['Meaning', 'text'],
        ],
        rows,
        'No field has a value.',
      ),
    ],
  );
}

function ledgerRow({ base, money }: Site, row: LedgerRowEvent): Content {
  const read = [
    ['Ledger', ledgerLink(row)],
    ['Date', row.date],
    ['Document', row.document],
    [`Amount, ${row.currency}`, figure(formatAmount(row.amount, placesOf(row.currency) ?? 2))],
    [`Amount, ${base}`, row.baseAmount !== null && money(row.baseAmount)],
    ['Rate', row.rate],
    ['Reference 2', row.reference2],
    ['Description', row.description],
    ['Voided', row.voided && 'yes'],
    ['Posted in the G/L', !row.posted && 'no'],
  ] as const;
  return panel(`Ledger row, line ${row.line}`, 'its cells, and how they were read', [
    html`<pre class="raw wrapped">${row.raw}</pre>`,
    terms(
      'facts',
      read.filter(([, value]) => value),
    ),
  ]);
}

function statementRecord(record: StatementEvent): Content {
  const inCurrency = (amount: bigint | null) =>
    amount !== null && figure(formatAmount(amount, placesOf(record.currency) ?? 2));
  const read: Term[] =
    record.type === 'entry'
      ? [
          ['Date', record.date],
          ['Value date', record.valueDate],
          [`Amount, ${record.currency}`, inCurrency(record.amount)],
          ["Bank's reference", record.bankReference],
          ['Our reference', record.customerReference],
          ['Description', record.description],
          ['Booked', !record.isBooked && 'no, so it moves no cash'],
        ]
      : [
          ['Statement', record.statementId],
          ['Opening balance', inCurrency(record.openingBalance), record.openingDate],
          ['Closing balance', inCurrency(record.closingBalance), record.closingDate],
        ];
  return panel(`${record.form} ${record.type}, line ${record.line}`, 'its text, and how it was read', [
    html`<pre class="raw wrapped">${record.raw}</pre>`,
    terms('facts', [['Ledger', ledgerLink(record)], ...read.filter(([, value]) => value)]),
  ]);
}
