import {
  type RunOptions,
  type RunResult,
  accepted,
  makeRequest,
  requestedBy,
} from '../../books/commands/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { RUN_KINDS, type RunKind } from '../../domain/journal/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import type { PostingFlags, WorkFileFlags } from '../options.js';
import { EXIT, say } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';
import { describeRows, ingestAll, rowsOf } from './ingest.js';
import { asksForRefresh, refreshOf, versionOf } from './refresh.js';
import { checkWritable, reportRun } from './run-report.js';

interface RunFlags extends PostingFlags, WorkFileFlags {
  readonly cutOff?: string;
  readonly runVersion?: string;
  readonly post?: string;
}

export const run: Action<RunFlags> = async (session, given, files) => {
  const { config } = session;
  if (given.post !== undefined) return post(session, given.post, given, files);
  const flags = { ...versionOf(config.runVersions, given.runVersion, 'runVersions'), ...given };
  const options = await checkedOptions(session, flags, 'realized', flags.cutOff);
  const refresh = asksForRefresh(flags) ? refreshOf(flags, config) : undefined;

  const pipeline = await session.open();
  const client = await session.client(pipeline);
  const changes = await client.send();
  const { receipts, isClean } = await ingestAll(session, pipeline, files, say);
  if (!isClean) throw new UsageError(`The run was not made${flags.final ? ', and nothing was posted' : ''}.`);
  const result = await client.run({ ...options, changes }, refresh);
  for (const [{ name }, rows] of await rowsOf(pipeline, receipts, result)) say(describeRows(name, rows));
  if (result.refresh) say(result.refresh.description);
  return conclude(session, pipeline, accepted(result), flags);
};

export const revalue: Action<PostingFlags & { readonly asOf?: string }> = async (session, flags) => {
  if (flags.asOf === undefined) throw new UsageError('Say which day to revalue at: --as-of YYYY-MM-DD.');
  const options = await checkedOptions(session, flags, 'unrealized', flags.asOf);
  const pipeline = await session.existing();
  const client = await session.client(pipeline);
  const changes = await client.send();
  return conclude(session, pipeline, accepted(await client.run({ ...options, changes })), flags);
};

export const reverse: Action<PostingFlags> = async (session, flags, [runId = '']) => {
  checkOutputs(session, flags);
  const pipeline = await session.existing();
  const client = await session.client(pipeline);
  return conclude(
    session,
    pipeline,
    await client.reverse(runId, session.actor, flags.final ? 'final' : 'proof'),
    flags,
  );
};

const DECIDED_BY_THE_PROOF = [
  'account',
  'currency',
  'cutOff',
  'glDate',
  'closedThrough',
  'summarize',
  'gainsAccount',
  'lossesAccount',
  'runVersion',
] as const;

async function post(
  session: Session,
  proofId: string,
  flags: RunFlags,
  files: readonly string[],
): Promise<number> {
  if (files.length > 0 || asksForRefresh(flags) || DECIDED_BY_THE_PROOF.some((flag) => flags[flag])) {
    throw new UsageError(
      '--post takes no files and no options that change the entries: the proof has decided them.',
    );
  }
  checkOutputs(session, flags);
  const pipeline = await session.existing();
  const client = await session.client(pipeline);
  return conclude(session, pipeline, await client.post(proofId, session.actor), flags);
}

/** Whatever can be refused is refused before anything is ingested or posted. */
async function checkedOptions(
  session: Session,
  flags: PostingFlags,
  kind: RunKind,
  cutOff: string | undefined,
): Promise<RunOptions> {
  const { config } = session;
  const { accountKeys } = RUN_KINDS[kind];
  const {
    account,
    currency,
    glDate,
    summarize,
    gainsAccount = config[accountKeys.gains],
    lossesAccount = config[accountKeys.losses],
    closedThrough = config.closedThrough,
  } = flags;
  const options = {
    ...{ kind, cutOff, account, currency, glDate, closedThrough, summarize, gainsAccount, lossesAccount },
    mode: flags.final ? 'final' : 'proof',
    ...requestedBy(session.actor),
  } as const;
  makeRequest(options, new Date());
  checkOutputs(session, flags);
  if (flags.final && config.batchProcessor) {
    const { checkF0911z1Account } = await import('../../views/exports/index.js');
    for (const glAccount of [gainsAccount, lossesAccount, ...Object.values(config.cashAccounts ?? {})])
      checkF0911z1Account(glAccount ?? '');
  }
  return options;
}

function checkOutputs({ config }: Session, flags: PostingFlags): void {
  checkWritable(flags);
  if (flags.batchVersion !== undefined && !config.batchProcessor)
    throw new UsageError('A batch version needs a batchProcessor in the config.');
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
  await reportRun(session, pipeline, result, flags);
  return code;
}
