/** Whether a run may go ahead. It depends only on events that every partition meets in one order. */
import { type ControlState, type Decision, mayApprove, personOf } from './controls.js';
import type { RunRequest } from './run.js';

/** What is remembered of a run that was asked for earlier. */
export interface PastRun {
  readonly request: RunRequest;
  readonly isRefused: boolean;
  /** How many closes and reopenings, and how many final runs, had come before it. */
  readonly closeVersion: number;
  readonly finalRuns: number;
  readonly postedBy: string | null;
  readonly reversedBy: string | null;
}

export interface RunHistory {
  readonly controls: ControlState;
  readonly finalRuns: number;
  run(runId: string): PastRun | undefined;
  decisions(proofId: string): readonly Decision[];
}

/** Why the run must post nothing, as a sentence for the user; null if it may go ahead. */
export function refusalOf(request: RunRequest, history: RunHistory): string | null {
  const { mode, reverses, proofId } = request;
  const irreversible = reverses === null ? null : whyIrreversible(reverses, history.run(reverses));
  if (irreversible !== null) return irreversible;
  // The check before a posting is refused for the same reasons, which spares the log a refused final run.
  if (proofId !== null) return whyStale(request, proofId, history) ?? whyUnapproved(proofId, history);
  if (mode === 'proof') return null;
  if (history.controls.isFourEyes) return FOUR_EYES;
  return reverses === null ? null : 'A reversal is posted from its proof.';
}

const FOUR_EYES =
  'Four eyes are on: make a proof, have a second person approve it in the console, and post that proof.';

function whyIrreversible(runId: string, run: PastRun | undefined): string | null {
  if (!run) return `There is no run ${runId}.`;
  if (run.request.mode === 'proof') return `Run ${runId} is a proof, which posted nothing.`;
  if (run.isRefused) return `Run ${runId} was refused, and posted nothing.`;
  if (run.request.reverses !== null)
    return `Run ${runId} is itself a reversal. What it reversed is due again: a new run posts it.`;
  return run.reversedBy === null ? null : `Run ${runId} has already been reversed, by run ${run.reversedBy}.`;
}

function whyStale(request: RunRequest, proofId: string, history: RunHistory): string | null {
  const [proof, basis] = [history.run(proofId), history.run(request.checkId ?? proofId)];
  if (proof?.request.mode !== 'proof' || basis?.request.mode !== 'proof' || basis.isRefused)
    return `There is no proof ${proofId} to post.`;
  if (proof.postedBy !== null) return `Proof ${proofId} has already been posted, by run ${proof.postedBy}.`;
  if (proof.closeVersion !== history.controls.closeVersion)
    return `A period has been closed or reopened since proof ${proofId}. ${AGAIN}`;
  if (request.mode === 'proof') return null;
  if (basis.finalRuns !== history.finalRuns)
    return `Another final run has come since proof ${proofId}. ${AGAIN}`;
  const isSame = (other: RunRequest) => DECIDING.every((option) => other[option] === proof.request[option]);
  if (isSame(basis.request) && request.reverses === proof.request.reverses) return null;
  return `The run has other options than proof ${proofId}. ${AGAIN}`;
}

const AGAIN = 'Run the proof again and review it.';

const DECIDING = [
  'kind',
  'account',
  'currency',
  'cutOff',
  'glDate',
  'runDate',
  'summarize',
  'gainsAccount',
  'lossesAccount',
  'reverses',
] as const;

/** A rejection holds whether or not four eyes are on. */
function whyUnapproved(proofId: string, history: RunHistory): string | null {
  const proof = history.run(proofId)?.request;
  const decision = proof && standingDecision(proof, history.decisions(proofId));
  if (decision?.isApproved === false) return `Proof ${proofId} was rejected by ${decision.author.by}.`;
  if (decision || !history.controls.isFourEyes) return null;
  return proof?.isCheck
    ? FOUR_EYES
    : `Four eyes are on, and proof ${proofId} has not been approved by a second person.`;
}

/** A rejection is for good. An approval counts only from someone signed in who did not prepare the proof. */
export function standingDecision<D extends Decision>(
  proof: RunRequest,
  decisions: readonly D[],
): D | undefined {
  const preparer = { by: proof.requestedBy, userId: proof.requesterId };
  return (
    decisions.find(({ isApproved }) => !isApproved) ??
    decisions.find((decision) => mayApprove(personOf(decision), preparer))
  );
}
