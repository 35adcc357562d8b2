import type { Writable } from 'node:stream';
import type { Report } from '../../books/queries/index.js';
import type { PeriodReport } from '../../books/queries/period/index.js';
import { isIsoDate } from '../../domain/calendar/index.js';
import type { Document } from './document.js';
import { periodDocument } from './period.js';
import { runDocument } from './run.js';
import {
  allCandidatesTable,
  breaksTable,
  choicesTable,
  exceptionsTable,
  isQuestion,
} from './tables/exceptions.js';
import { type Column, type Table, flattened } from './tables/table.js';
import { exceptionCount, reconciliationOutcome } from './wording.js';
import type { Cell } from './xlsx/cells.js';
import { type Sheet, workbookParts } from './xlsx/workbook.js';
import { writeZip } from './zip.js';

/** Writes to a path, or to a stream, which it ends. */
export const writeReportXlsx = (report: Report, destination: string | Writable): Promise<void> =>
  writeZip(workbookParts(sheetsOf(runDocument(report))), destination);

export const writePeriodXlsx = (report: PeriodReport, destination: string | Writable): Promise<void> =>
  writeZip(workbookParts(sheetsOf(periodDocument(report))), destination);

function sheetsOf(document: Document): Sheet[] {
  const { exceptions, reconciliation } = document;
  const questions = exceptions.filter(isQuestion);
  const tables = [
    ...(document.stamp === 'closed' ? [] : [exceptionsTable(exceptions)]),
    ...(questions.length > 0 ? [allCandidatesTable(questions), choicesTable(questions)] : []),
    ...(reconciliation ? [{ ...breaksTable(reconciliation), title: 'Reconciliation' }] : []),
    ...document.sheets(),
  ];
  return [summary(document), ...tables.map(sheetOf)];
}

function summary(document: Document): Sheet {
  const { title, stamp, firm, warnings, exceptions, reconciliation } = document;
  const rows: (readonly Cell[])[] = [
    ...(firm === null ? [] : [['Firm', firm]]),
    ['Report', document.byline],
    ...warnings.map((warning) => ['Note', warning]),
    ['Outcome', document.outcome],
    ...(stamp === 'closed' ? [] : [['Exceptions', exceptionCount(exceptions)]]),
    ...(reconciliation ? [['Reconciliation', reconciliationOutcome(reconciliation)]] : []),
    [],
    ...document.headline,
    [],
    ...document.facts.map(([label, value]): Cell[] => [
      label,
      isIsoDate(value) ? { kind: 'date', value } : value,
    ]),
    [],
    ['Prepared by', document.preparedBy],
    ['Approved by', document.approvedBy],
  ];
  const columns = [
    { title, width: 40 },
    { title: stamp.toUpperCase(), width: 28 },
    { title: '', width: 70 },
  ];
  return { name: 'Summary', columns, rows };
}

const LONG_TEXTS = new Set(['Cause', 'Message', 'Effect', 'Command']);

/** With room beside the title for the filter's button. */
function widthOf({ title, kind }: Column): number {
  return LONG_TEXTS.has(title) ? 90 : Math.max(title.length + 6, kind === 'text' ? 26 : 16);
}

function sheetOf(table: Table): Sheet {
  const { columns, rows } = flattened(table);
  function* cells(): Iterable<Cell[]> {
    for (const row of rows) {
      yield row.map((value, index) => {
        const kind = columns[index]?.kind;
        return typeof value === 'string' && (kind === 'date' || kind === 'rate') ? { kind, value } : value;
      });
    }
  }
  return {
    name: table.title.replace('/', ''), // A sheet's name cannot have a slash.
    columns: columns.map((each) => ({
      title: each.title,
      width: widthOf(each),
      figure: each.kind === 'figure' || each.kind === 'rate',
    })),
    rows: cells(),
    hasFilter: true,
  };
}
