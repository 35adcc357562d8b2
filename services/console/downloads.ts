import { PassThrough, type Writable } from 'node:stream';
import { pipeline as pipe } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Report,
  type Run,
  postedViews,
  reportOf,
  withBooks,
} from '../../packages/books/queries/index.js';
import { type Month, allEntriesOf } from '../../packages/books/queries/live/index.js';
import { type PeriodReport, evidenceOf, periodReport } from '../../packages/books/queries/period/index.js';
import { reconcile } from '../../packages/books/queries/reconcile.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import { type JournalFormat, exportJournal } from '../../packages/views/exports/index.js';
import { monthAsked } from './pages/filters.js';
import { NotFoundError, type Site, type Visit } from './site.js';

interface Download<Of> {
  /** What follows the run's id, or the period, in the file's name. */
  readonly ending: string;
  readonly label: string;
  readonly type: string;
  write(site: Site, of: Of, out: Writable): Promise<void>;
}

const HTML = 'text/html; charset=utf-8';
const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const CHUNK = 1 << 16;

/** Few and large writes, with room for other work between them. */
async function* gathered(chunks: Iterable<string> | AsyncIterable<string>): AsyncIterable<string> {
  let pending = '';
  for await (const chunk of chunks) {
    if ((pending += chunk).length < CHUNK) continue;
    yield pending;
    pending = '';
    await nextTurn();
  }
  yield pending;
}

/** Only a report needs the books as they stood at the run's mark, which for an old run means valuing them again. */
const report =
  (write: (report: Report, out: Writable) => Promise<void>): Download<Run>['write'] =>
  async ({ model, settings }, run, out) => {
    const { pipeline } = model;
    const entries = await allEntriesOf(model, run);
    if (entries.length !== run.entries)
      throw new UsageError("This run's entries are not all to be had: a proof's are kept for 35 days.");
    await withBooks(pipeline, run, async (books) => {
      const { account, cutOff: asOf } = run.request;
      const reconciliation = await reconcile(pipeline, books, { ...settings.reconcile, account, asOf });
      const hasNews = reconciliation.checked > 0 || reconciliation.notices.length > 0;
      await write(
        {
          ...reportOf(run, entries, books, pipeline.base, { firm: settings.firm, skipsSigned: true }),
          ...(hasNews && { reconciliation }),
        },
        out,
      );
    });
  };

const REPORTS: readonly Download<Run>[] = [
  {
    ending: 'html',
    label: 'Report to print and sign',
    type: HTML,
    write: report(async (made, out) =>
      pipe(gathered((await import('../../packages/views/report/html.js')).reportHtml(made)), out),
    ),
  },
  {
    ending: 'xlsx',
    label: 'Report as a workbook',
    type: XLSX,
    write: report(async (made, out) =>
      (await import('../../packages/views/report/xlsx.js')).writeReportXlsx(made, out),
    ),
  },
];

const journal = (format: JournalFormat, ending: string, label: string, type: string): Download<Run> => ({
  ending,
  label,
  type: `${type}; charset=utf-8`,
  write: ({ model, settings }, { request }, out) =>
    pipe(gathered(exportJournal(postedViews(model.pipeline, request.runId), format, settings)), out),
});

const JOURNALS = [
  journal('f0911z1', 'f0911z1.csv', 'Journal for JD Edwards', 'text/csv'),
  journal('csv', 'csv', 'Journal as a table', 'text/csv'),
  journal('json', 'json', 'Journal as JSON', 'application/json'),
  journal('hledger', 'journal', 'Journal for hledger', 'text/plain'),
];

/** A proof has no journal, since somebody would load it. */
export function runFilesOf({ request, status }: Run): readonly Download<Run>[] {
  if (status !== 'done') return [];
  return request.mode === 'final' ? [...REPORTS, ...JOURNALS] : REPORTS;
}

/** The report reads the books over many turns, so it needs books that stand still, which the console's own do not. */
export function withPeriodReport<T>(
  { model: { pipeline }, settings: { firm } }: Site,
  { from, to }: Month,
  use: (report: PeriodReport) => T | Promise<T>,
): Promise<T> {
  return withBooks(pipeline, undefined, async (books) =>
    use(await periodReport(pipeline, books, { from, to, account: null, currency: null, firm })),
  );
}

const period =
  (write: (report: PeriodReport, out: Writable, site: Site) => Promise<void>): Download<Month>['write'] =>
  (site, month, out) =>
    withPeriodReport(site, month, (made) => write(made, out, site));

export const PERIOD_FILES: readonly Download<Month>[] = [
  {
    ending: 'html',
    label: 'Report to print and sign',
    type: HTML,
    write: period(async (made, out) =>
      pipe(gathered((await import('../../packages/views/report/html.js')).periodHtml(made)), out),
    ),
  },
  {
    ending: 'xlsx',
    label: 'Workbook',
    type: XLSX,
    write: period(async (made, out) =>
      (await import('../../packages/views/report/xlsx.js')).writePeriodXlsx(made, out),
    ),
  },
  {
    ending: 'zip',
    label: "Auditor's pack",
    type: 'application/zip',
    write: period(async (made, out, { model }) =>
      (await import('../../packages/views/report/pack.js')).writePack(
        made,
        await evidenceOf(model.pipeline),
        out,
      ),
    ),
  },
];

/** A failure breaks the stream, so that half a file is never taken for a whole one. */
function start<Of>(
  site: Site,
  of: Of,
  name: string,
  offered: readonly Download<Of>[],
  ending: string | undefined,
) {
  const found = offered.find((each) => each.ending === ending);
  if (!found) throw new NotFoundError(`There is no such file of ${name}.`);
  const stream = new PassThrough();
  found.write(site, of, stream).catch((error: unknown) => stream.destroy(error as Error));
  return { name: `${name.replace(/[^\w-]/g, '_')}.${found.ending}`, type: found.type, stream };
}

export const DOWNLOADS: Record<string, (site: Site, visit: Visit) => ReturnType<typeof start>> = {
  '/runs/:runId/download/:ending'(site, { params: { runId = '', ending } }) {
    const run = site.model.run(runId);
    if (!run) throw new NotFoundError(`There is no run ${runId}.`);
    return start(site, run, runId, runFilesOf(run), ending);
  },
  '/report/download/:ending'(site, { url, params }) {
    const month = monthAsked(site, url);
    return start(site, month, `report-${month.name}`, PERIOD_FILES, params.ending);
  },
};
