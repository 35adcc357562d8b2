import { type Decision, type RunRequest, standingDecision } from '../../../domain/journal/index.js';
import type { Run } from '../runs.js';
import type { ReadModel } from './read-model.js';

/** Every partition keeps the same controls. */
const controlsOf = (model: ReadModel) => model.books.of(0).settings.controls;

/** The close, the four-eyes policy, and the requests that wait for a second person. */
export const controlStateOf = (model: ReadModel) => controlsOf(model).controls;

export const cashAccountsOf = (model: ReadModel): string[] => [...controlsOf(model).cashAccounts()];

export const decisionOn = (model: ReadModel, proof: RunRequest): Decision | undefined =>
  standingDecision(proof, controlsOf(model).decisions(proof.runId));

export const reversalIdOf = (model: ReadModel, runId: string): string | null =>
  controlsOf(model).run(runId)?.reversedBy ?? null;

/** Whether a close or a reopening has come since the proof, which can then never be posted. */
export const isOvertakenByClose = (model: ReadModel, { runId }: RunRequest): boolean =>
  controlsOf(model).run(runId)?.closeVersion !== controlStateOf(model).closeVersion;

/** Proofs with entries that nobody has posted or rejected. Of several that cover the same, only the newest. */
export function waitingProofs(model: ReadModel): Run[] {
  const seen = new Set<string>();
  return model.runs().filter(({ request, status, entries }) => {
    const { mode, kind, account, currency, cutOff, reverses } = request;
    const scope = JSON.stringify([kind, account, currency, cutOff, reverses]);
    if (status !== 'done' || seen.has(scope)) return false;
    seen.add(scope);
    if (mode !== 'proof' || entries === 0 || isOvertakenByClose(model, request)) return false;
    return decisionOn(model, request)?.isApproved !== false;
  });
}
