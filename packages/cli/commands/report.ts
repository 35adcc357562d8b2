import { withBooks } from '../../books/queries/index.js';
import { evidenceOf, periodReport } from '../../books/queries/period/index.js';
import { type Period, monthOf } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import type { PostingFlags } from '../options.js';
import { hasColor, print, say } from '../output.js';
import type { Action } from '../program.js';
import { checkWritable, writeText } from './run-report.js';

interface ReportFlags extends Pick<
  PostingFlags,
  'account' | 'currency' | 'json' | 'html' | 'xlsx' | 'detail' | 'from'
> {
  readonly to?: string;
  readonly period?: string;
  readonly pack?: string;
}

function periodOf({ period, from, to }: ReportFlags): Period {
  if (period !== undefined && from === undefined && to === undefined) return monthOf(`${period}-01`);
  if (period !== undefined || from === undefined || to === undefined)
    throw new UsageError('Say which days to report: either --period YYYY-MM, or --from DATE and --to DATE.');
  if (from > to) throw new UsageError(`--from ${from} comes after --to ${to}.`);
  return { from, to };
}

export const report: Action<ReportFlags> = async (session, flags) => {
  const { account, currency, json, html, xlsx, pack, detail = 'auto' } = flags;
  const period = periodOf(flags);
  checkWritable(flags);
  const pipeline = await session.existing();
  await withBooks(pipeline, undefined, async (books) => {
    const made = await periodReport(pipeline, books, {
      ...period,
      account,
      currency,
      firm: session.config.firm,
    });
    if (made.ledgers.length === 0)
      say(
        `Warning: no ledger${(account ?? currency) ? ' of this selection' : ''} has movements up to ${period.to}.`,
      );
    if (html !== undefined)
      await writeText((await import('../../views/report/html.js')).periodHtml(made), html);
    if (xlsx !== undefined) await (await import('../../views/report/xlsx.js')).writePeriodXlsx(made, xlsx);
    if (pack !== undefined)
      await (await import('../../views/report/pack.js')).writePack(made, await evidenceOf(pipeline), pack);
    if (json) await print((await import('../../views/report/json.js')).periodJson(made));
    else
      await print(
        (await import('../../views/report/terminal.js')).periodText(made, { detail, color: hasColor() }),
      );
  });
  return undefined;
};
