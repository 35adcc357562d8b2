import { closeSync, createWriteStream, existsSync, openSync, rmSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { type RunOptions, type RunResult, makeRequest } from '../../books/commands/index.js';
import { type Report, reportOf, withBooks } from '../../books/queries/index.js';
import { UsageError, messageOf } from '../../domain/errors/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import type { PostingFlags, WorkFileFlags } from '../options.js';
import { EXIT, hasColor, print, say } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';
import { asksForRefresh, describeRefresh, refreshOf, versionOf } from './refresh.js';

interface RunFlags extends PostingFlags, WorkFileFlags {
  readonly cutOff?: string;
  readonly runVersion?: string;
  readonly post?: string;
}

export const run: Action<RunFlags> = async (session, given, files) => {
  const { config } = session;
  if (given.post !== undefined) return post(session, given.post, given, files);
  const { gainsAccount, lossesAccount } = config;
  const flags = {
    gainsAccount,
    lossesAccount,
    ...versionOf(config.runVersions, given.runVersion, 'runVersions'),
    ...given,
  };
  const options = await checkedOptions(session, flags, { kind: 'realized', cutOff: flags.cutOff });
  const refresh = asksForRefresh(flags) ? refreshOf(flags, config) : undefined;

  const pipeline = await session.open();
  if (files.length > 0) {
    const { isClean } = await (await import('./ingest.js')).ingestAll(session, pipeline, files, say);
    if (!isClean)
      throw new UsageError(`The run was not made${flags.final ? ', and nothing was posted' : ''}.`);
  }
  const result = await (await session.client(pipeline)).run(options, refresh);
  if (refresh) say(describeRefresh(refresh));
  return conclude(session, pipeline, result, flags);
};

export const revalue: Action<PostingFlags & { readonly asOf?: string }> = async (session, given) => {
  if (given.asOf === undefined) throw new UsageError('Say which day to revalue at: --as-of YYYY-MM-DD.');
  const { unrealizedGainsAccount: gainsAccount, unrealizedLossesAccount: lossesAccount } = session.config;
  const flags = { gainsAccount, lossesAccount, ...given };
  const options = await checkedOptions(session, flags, { kind: 'unrealized', cutOff: given.asOf });
  const pipeline = await session.existing();
  return conclude(session, pipeline, await (await session.client(pipeline)).run(options), flags);
};

async function post(
  session: Session,
  proofId: string,
  flags: RunFlags,
  files: readonly string[],
): Promise<number> {
  const {
    account,
    currency,
    cutOff,
    glDate,
    closedThrough,
    summarize,
    gainsAccount,
    lossesAccount,
    runVersion,
  } = flags;
  const others = [
    account,
    currency,
    cutOff,
    glDate,
    closedThrough,
    summarize,
    gainsAccount,
    lossesAccount,
    runVersion,
  ];
  if (files.length > 0 || asksForRefresh(flags) || others.some(Boolean)) {
    throw new UsageError(
      '--post takes no files and no options that change the entries: the proof has decided them.',
    );
  }
  checkWritable(flags);
  const pipeline = await session.existing();
  const given = { requestedBy: session.user, cashAccounts: session.config.cashAccounts };
  return conclude(session, pipeline, await (await session.client(pipeline)).post(proofId, given), flags);
}

/** Whatever can be refused is refused before anything is ingested or posted. */
async function checkedOptions(
  { config, user }: Session,
  flags: PostingFlags,
  own: RunOptions,
): Promise<RunOptions> {
  const {
    account,
    currency,
    glDate,
    summarize,
    gainsAccount,
    lossesAccount,
    closedThrough = config.closedThrough,
  } = flags;
  const { cashAccounts } = config;
  const mode = flags.final ? 'final' : 'proof';
  const options = {
    ...own,
    mode,
    account,
    currency,
    glDate,
    closedThrough,
    summarize,
    gainsAccount,
    lossesAccount,
    cashAccounts,
    requestedBy: user,
  } as const;
  makeRequest(options, new Date());
  checkWritable(flags);
  if (flags.batchVersion !== undefined && !config.batchProcessor)
    throw new UsageError('A batch version needs a batchProcessor in the config.');
  if (flags.final && config.batchProcessor) {
    const { checkF0911z1Account } = await import('../../views/exports/index.js');
    for (const glAccount of [gainsAccount, lossesAccount, ...Object.values(cashAccounts ?? {})])
      checkF0911z1Account(glAccount ?? '');
  }
  return options;
}

function checkWritable({ html, xlsx }: PostingFlags): void {
  for (const path of [html, xlsx].filter((each) => each !== undefined)) {
    try {
      const isNew = !existsSync(path);
      closeSync(openSync(path, 'a'));
      if (isNew) rmSync(path);
    } catch (error) {
      throw new UsageError(`Cannot write the report: ${messageOf(error)}`);
    }
  }
}

async function conclude(
  session: Session,
  pipeline: Pipeline,
  result: RunResult,
  flags: PostingFlags,
): Promise<number> {
  // Before the report, whose reader may go away.
  const isProcessed =
    result.request.mode === 'proof' ||
    result.entries === 0 ||
    !session.config.batchProcessor ||
    (await (
      await import('./batch.js')
    ).processBatch(session, pipeline, result.request.runId, flags.batchVersion));
  const code = !isProcessed ? EXIT.failure : result.blockedLedgers > 0 ? EXIT.blocked : EXIT.done;
  process.exitCode = code;
  const entries = await result.readEntries();
  await withBooks(pipeline, result, async (books) => {
    const report = reportOf(result, entries, books, pipeline.base);
    if (!flags.reconcile && flags.html === undefined && flags.xlsx === undefined) return show(report, flags);
    const { account, cutOff: asOf } = result.request;
    const { reconcile } = await import('../../books/queries/reconcile.js');
    const reconciliation = await reconcile(pipeline, books, { ...session.reconcileOptions, account, asOf });
    const reconciled = { ...report, reconciliation };
    const hasNews = reconciliation.checked > 0 || reconciliation.notices.length > 0;
    await save(flags.reconcile || hasNews ? reconciled : report, flags);
    await show(flags.reconcile ? reconciled : report, flags);
  });
  return code;
}

async function save(report: Report, { html, xlsx }: PostingFlags): Promise<void> {
  if (html !== undefined) {
    const file = createWriteStream(html);
    await print((await import('../../views/report/html.js')).reportHtml(report), file);
    await finished(file.end());
  }
  if (xlsx !== undefined) await (await import('../../views/report/xlsx.js')).writeReportXlsx(report, xlsx);
}

async function show(report: Report, { json, detail = 'auto' }: PostingFlags): Promise<void> {
  if (json) await print((await import('../../views/report/json.js')).reportJson(report));
  else
    await print(
      (await import('../../views/report/terminal.js')).reportText(report, { detail, color: hasColor() }),
    );
}
