import { closeSync, createWriteStream, existsSync, openSync, rmSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import type { RunResult } from '../../books/commands/index.js';
import { type Report, reportOf, withBooks } from '../../books/queries/index.js';
import { UsageError, messageOf } from '../../domain/errors/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import type { PostingFlags } from '../options.js';
import { hasColor, print } from '../output.js';
import type { Session } from '../session.js';

export function checkWritable({ html, xlsx, pack }: PostingFlags & { readonly pack?: string }): void {
  for (const path of [html, xlsx, pack].filter((each) => each !== undefined)) {
    try {
      const isNew = !existsSync(path);
      closeSync(openSync(path, 'a'));
      if (isNew) rmSync(path);
    } catch (error) {
      throw new UsageError(`Cannot write the report: ${messageOf(error)}`);
    }
  }
}

/** Prints a run's report, and writes the files that the flags ask for. */
export async function reportRun(
  session: Session,
  pipeline: Pipeline,
  result: RunResult,
  flags: PostingFlags,
) {
  const entries = await result.readEntries();
  await withBooks(pipeline, result, async (books) => {
    const listing =
      flags.from === undefined ? (flags.detail === 'all' ? 'all' : 'run') : { from: flags.from };
    const report = reportOf(result, entries, books, pipeline.base, {
      firm: session.config.firm,
      listing,
      skipsSigned: listing === 'run' && !flags.json,
    });
    if (!flags.reconcile && flags.html === undefined && flags.xlsx === undefined) return show(report, flags);
    const { account, cutOff: asOf } = result.request;
    const { reconcile } = await import('../../books/queries/reconcile.js');
    const reconciliation = await reconcile(pipeline, books, {
      ...session.reconcileOptions,
      account,
      asOf,
      gl: flags.reconcile,
      documentType: session.config.jde?.documentType,
    });
    const reconciled = { ...report, reconciliation };
    const hasNews = reconciliation.checked > 0 || reconciliation.notices.length > 0;
    await save(flags.reconcile || hasNews ? reconciled : report, flags);
    await show(flags.reconcile ? reconciled : report, flags);
  });
}

async function save(report: Report, { html, xlsx }: PostingFlags): Promise<void> {
  if (html !== undefined)
    await writeText((await import('../../views/report/html.js')).reportHtml(report), html);
  if (xlsx !== undefined) await (await import('../../views/report/xlsx.js')).writeReportXlsx(report, xlsx);
}

async function show(report: Report, { json, detail = 'auto' }: PostingFlags): Promise<void> {
  if (json) await print((await import('../../views/report/json.js')).reportJson(report));
  else
    await print(
      (await import('../../views/report/terminal.js')).reportText(report, { detail, color: hasColor() }),
    );
}

export async function writeText(chunks: Iterable<string>, path: string): Promise<void> {
  const file = createWriteStream(path);
  await print(chunks, file);
  await finished(file.end());
}
