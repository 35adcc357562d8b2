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
import { allEntriesOf } from '../../packages/books/queries/live/index.js';
import { reconcile } from '../../packages/books/queries/reconcile.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import { type JournalFormat, exportJournal } from '../../packages/views/exports/index.js';
import { NotFoundError, type Site } from './site.js';

interface Download {
  /** What follows the run's id in the file's name. */
  readonly ending: string;
  readonly label: string;
  readonly type: string;
  write(site: Site, run: Run, out: Writable): Promise<void>;
}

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
  (write: (report: Report, out: Writable) => Promise<void>): Download['write'] =>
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
        { ...reportOf(run, entries, books, pipeline.base), ...(hasNews && { reconciliation }) },
        out,
      );
    });
  };

const REPORTS: readonly Download[] = [
  {
    ending: 'html',
    label: 'Report to print and sign',
    type: 'text/html; charset=utf-8',
    write: report(async (made, out) =>
      pipe(gathered((await import('../../packages/views/report/html.js')).reportHtml(made)), out),
    ),
  },
  {
    ending: 'xlsx',
    label: 'Report as a workbook',
    type: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    write: report(async (made, out) =>
      (await import('../../packages/views/report/xlsx.js')).writeReportXlsx(made, out),
    ),
  },
];

const journal = (format: JournalFormat, ending: string, label: string, type: string): Download => ({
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
export function downloadsOf({ request, status }: Run): readonly Download[] {
  if (status !== 'done') return [];
  return request.mode === 'final' ? [...REPORTS, ...JOURNALS] : REPORTS;
}

/** A failure breaks the stream, so that half a file is never taken for a whole one. */
export function download(site: Site, run: Run, ending: string | undefined) {
  const found = downloadsOf(run).find((each) => each.ending === ending);
  if (!found) throw new NotFoundError(`Run ${run.request.runId} has no such file.`);
  const stream = new PassThrough();
  found.write(site, run, stream).catch((error: unknown) => stream.destroy(error as Error));
  return { name: `${run.request.runId.replace(/\W/g, '_')}.${found.ending}`, type: found.type, stream };
}
