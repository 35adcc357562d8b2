import { LotstreamError, UsageError } from '../../domain/errors/index.js';
import { type RunRequest, total } from '../../domain/journal/index.js';
import type { Amount } from '../../domain/money/index.js';
import { ENTRIES, type Entry, RUNS, type RunOutcome } from '../../streams/events/index.js';
import { type Pipeline, indexes, readAll, readFetches } from '../../streams/pipeline/index.js';
import { sumOfChecks } from '../posting/index.js';

/** A run, over the partitions that have reported. */
export interface Run {
  readonly request: RunRequest;
  readonly status: 'done' | 'stale' | 'unfinished';
  /** Why it posted nothing, where its status is `stale`. */
  readonly refusal: string | null;
  readonly entries: number;
  readonly gain: Amount;
  readonly loss: Amount;
  readonly blockedLedgers: number;
  /** In a revaluation: the cash accounts with its entries, and the balances at the closing rates. */
  readonly cashCheck: RunOutcome['cashCheck'];
  /** By partition. */
  readonly outcomes: readonly RunOutcome[];
}

export function runOf(first: RunOutcome, outcomes: readonly RunOutcome[]): Run {
  const sum = (field: 'entries' | 'blockedLedgers') =>
    outcomes.reduce((count, part) => count + part[field], 0);
  const refused = outcomes.find(({ status }) => status === 'stale');
  return {
    request: first.request,
    status: outcomes.length < first.partitions ? 'unfinished' : (refused ?? first).status,
    refusal: refused ? (refused.refusal ?? 'Another final run has come since its proof.') : null,
    cashCheck: sumOfChecks(outcomes.map(({ cashCheck }) => cashCheck)),
    entries: sum('entries'),
    ...total(outcomes),
    blockedLedgers: sum('blockedLedgers'),
    outcomes: outcomes.toSorted((a, b) => a.partition - b.partition),
  };
}

/** A proof that a command made for itself. The first release marked one only by naming the proof that it checked. */
export const isCheckRun = ({ isCheck, mode, proofId }: RunRequest): boolean =>
  isCheck || (mode === 'proof' && proofId !== null);

/** Without the checks. A final run that names one is given the proof that was reviewed, or none. */
export function withoutChecks(runs: readonly Run[]): Run[] {
  const checks = new Map(
    runs.filter(({ request }) => isCheckRun(request)).map(({ request }) => [request.runId, request]),
  );
  return runs.flatMap((run) => {
    const { runId, proofId } = run.request;
    if (checks.has(runId)) return [];
    const check = proofId === null ? undefined : checks.get(proofId);
    return [
      check ? { ...run, request: { ...run.request, proofId: check.proofId, checkId: check.runId } } : run,
    ];
  });
}

const hasPosted = ({ request, refusal }: Run) => request.mode === 'final' && refusal === null;

/** The run that posted a proof. */
export const finalRunOf = (runs: readonly Run[], proofId: string): Run | undefined =>
  runs.find((run) => hasPosted(run) && run.request.proofId === proofId);

/** Oldest first, without the checks. */
export async function listRuns({ log }: Pipeline): Promise<Run[]> {
  const byId = new Map<string, [RunOutcome, ...RunOutcome[]]>();
  for (const outcome of await readAll(log, RUNS)) {
    if (!byId.get(outcome.runId)?.push(outcome)) byId.set(outcome.runId, [outcome]);
  }
  return withoutChecks(Array.from(byId.values(), (outcomes) => runOf(outcomes[0], outcomes)));
}

export async function findRun(pipeline: Pipeline, runId: string): Promise<Run> {
  const run = (await listRuns(pipeline)).find(({ request }) => request.runId === runId);
  if (!run) throw new UsageError(`There is no run ${runId}. "lotstream status" lists the runs.`);
  if (run.status !== 'unfinished') return run;
  throw new LotstreamError(
    `Run ${runId} has not finished on every partition. Any "lotstream run" finishes it.`,
  );
}

/** Posted entries, run after run: all, or those of one run. A run that is still being posted is left out whole. */
export async function* postedEntries(pipeline: Pipeline, runId?: string): AsyncIterable<readonly Entry[]> {
  const runs = runId === undefined ? await listRuns(pipeline) : [await findRun(pipeline, runId)];
  const readers = indexes(pipeline.partitions).map((partition) => stretchesOf(pipeline, partition));
  try {
    for (const { request, status, outcomes } of runs.filter((run) => run.request.mode === 'final')) {
      if (status === 'unfinished') {
        pipeline.logger.warn({}, `Run ${request.runId} is left out: it has not finished on every partition.`);
        continue;
      }
      for (const { partition, entries } of outcomes) {
        for (let left = entries; left > 0;) {
          const stretch = (await readers[partition]?.next())?.value;
          if (!stretch)
            throw new LotstreamError(`${ENTRIES.name} lacks ${left} entries of run ${request.runId}.`);
          if (stretch[0]?.runId !== request.runId) continue;
          left -= stretch.length;
          yield stretch;
        }
      }
    }
  } finally {
    await Promise.all(readers.map((reader) => reader.return(undefined)));
  }
}

/** A partition's entries, in arrays that each belong to one run. */
async function* stretchesOf({ log }: Pipeline, partition: number): AsyncGenerator<Entry[], undefined> {
  for await (const { deliveries } of readFetches(log, ENTRIES, partition)) {
    let stretch: Entry[] = [];
    for (const { event } of deliveries) {
      if (stretch[0] && stretch[0].runId !== event.runId) {
        yield stretch;
        stretch = [];
      }
      stretch.push(event);
    }
    if (stretch.length > 0) yield stretch;
  }
  return undefined;
}
