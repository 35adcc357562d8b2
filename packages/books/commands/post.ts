/** Final runs that are tied to a proof: posting a reviewed one, and reversing. */
import type { IsoDate } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { laterOf } from '../../domain/journal/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { type Run, finalRunOf, findRun, listRuns } from '../queries/index.js';
import { type Actor, needReason } from './recording.js';
import { type RunOptions, makeRequest, requestedBy } from './request.js';

/** The proof cannot be posted, as when the ledgers are no longer as it showed them. Nothing was posted. */
export class StaleProofError extends UsageError {}

export interface Runner<Result extends Run> {
  readonly pipeline: Pipeline;
  /** The config's, which adds to the close in the log. */
  readonly closedThrough: IsoDate | null;
  run(options: RunOptions): Promise<Result>;
}

/** Throws the writer's refusal, if there is one. */
export function accepted<Result extends Run>(result: Result): Result {
  if (result.refusal !== null) throw new StaleProofError(`${result.refusal} Nothing was posted.`);
  return result;
}

/**
 * Posts exactly what a proof showed, or refuses. A check shows on every partition that nothing has changed, and the
 * final run is tied to that check, so whatever arrives between the two is left for the next run.
 */
export async function post<Result extends Run>(
  runner: Runner<Result>,
  proofId: string,
  actor: Actor,
): Promise<Result> {
  const { pipeline } = runner;
  const reviewed = await findRun(pipeline, proofId);
  if (reviewed.request.mode !== 'proof') throw new UsageError(`Run ${proofId} is not a proof.`);
  const final = finalRunOf(await listRuns(pipeline), proofId);
  if (final)
    throw new StaleProofError(`Proof ${proofId} has already been posted, by run ${final.request.runId}.`);
  const options = {
    ...accepted(reviewed).request,
    runId: undefined,
    proofId,
    closedThrough: laterOf(reviewed.request.closedThrough, runner.closedThrough),
    ...requestedBy({ ...actor, reason: actor.reason ?? reviewed.request.reason }),
  };
  makeRequest({ ...options, mode: 'final' }, pipeline.now());

  const check = accepted(await runner.run({ ...options, isCheck: true }));
  if (
    check.outcomes.some(
      ({ fingerprint }, partition) => fingerprint !== reviewed.outcomes[partition]?.fingerprint,
    )
  ) {
    throw new StaleProofError(
      `The ledgers or the entries due have changed since proof ${proofId}. Nothing was posted: run the proof again and review it.`,
    );
  }
  return accepted(await runner.run({ ...options, mode: 'final', checkId: check.request.runId }));
}

/** Only one partition may know that a later run has adjusted this one, so even a final reversal starts with a proof. */
export async function reverse<Result extends Run>(
  runner: Runner<Result>,
  runId: string,
  actor: Actor,
  mode: 'proof' | 'final',
): Promise<Result> {
  needReason(actor, 'A reversal');
  const { request, entries } = await findRun(runner.pipeline, runId);
  if (request.mode === 'proof')
    throw new UsageError(`Run ${runId} is a proof, so there is nothing to reverse.`);
  if (entries === 0) throw new UsageError(`Run ${runId} posted nothing, so there is nothing to reverse.`);
  const { kind, account, currency, cutOff, summarize, gainsAccount, lossesAccount } = request;
  const options = {
    ...{ kind, account, currency, cutOff, summarize, gainsAccount, lossesAccount },
    reverses: runId,
    closedThrough: runner.closedThrough,
    ...requestedBy(actor),
  };
  const proof = accepted(await runner.run({ ...options, isCheck: mode === 'final' }));
  return mode === 'proof'
    ? proof
    : accepted(await runner.run({ ...options, mode, proofId: proof.request.runId }));
}
