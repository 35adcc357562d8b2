import {
  type ControlState,
  type Decision,
  type LedgerName,
  NO_CONTROLS,
  type PastRun,
  type RunHistory,
  type RunRequest,
  applyControl,
  cashAccountOf,
  laterOf,
  refusalOf,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import { type ControlInput, decision, fourEyes, reopen, runRequest } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';

const controlState = a.record('ControlState', '', {
  closedThrough: a.optional(a.date),
  closeVersion: a.long,
  isFourEyes: a.boolean,
  pending: a.array(a.oneOf('ControlRequest', '', [reopen, fourEyes])),
});

const pastRun = a.record('PastRun', '', {
  request: runRequest,
  isRefused: a.boolean,
  closeVersion: a.long,
  finalRuns: a.long,
  postedBy: a.optional(a.string),
  reversedBy: a.optional(a.string),
});

const decisions = a.array(decision);

/**
 * What permits a posting: the close, approvals, earlier runs and the cash accounts. Every partition keeps the same,
 * and hands it to the journal writer with each run mark.
 */
export class Controls implements RunHistory {
  constructor(private readonly store: Store) {}

  get controls(): ControlState {
    return this.store.get(STATE, controlState) ?? NO_CONTROLS;
  }

  get finalRuns(): number {
    return this.store.get(FINAL_RUNS, a.long) ?? 0;
  }

  apply(event: ControlInput): void {
    const { store } = this;
    if (event.type === 'cashAccounts') {
      for (const [key, glAccount] of Object.entries(event.changes)) {
        if (glAccount === null) store.delete(CASH + key);
        else store.put(CASH + key, a.string, glAccount);
      }
      return;
    }
    if (event.type === 'decision') {
      const earlier = store.get(DECISIONS + event.id, decisions) ?? [];
      store.put(DECISIONS + event.id, decisions, [...earlier, event]);
    }
    store.put(STATE, controlState, applyControl(this.controls, event));
  }

  /** Records a run. Returns its request with the close in force, and why it must post nothing if that is so. */
  admit(given: RunRequest): { request: RunRequest; refusal: string | null } {
    const { closedThrough, closeVersion } = this.controls;
    const { finalRuns } = this;
    const request = { ...given, closedThrough: laterOf(given.closedThrough, closedThrough) };
    const refusal = refusalOf(request, this);
    const { runId, mode, proofId, reverses } = request;
    this.store.put(RUNS + runId, pastRun, {
      request: { ...request, cashAccounts: {} },
      isRefused: refusal !== null,
      closeVersion,
      finalRuns,
      postedBy: null,
      reversedBy: null,
    });
    if (mode === 'final') this.store.put(FINAL_RUNS, a.long, finalRuns + 1);
    if (mode === 'final' && refusal === null) {
      this.amend(proofId, { postedBy: runId });
      this.amend(reverses, { reversedBy: runId });
    }
    return { request, refusal };
  }

  run(runId: string): PastRun | undefined {
    return this.store.get(RUNS + runId, pastRun);
  }

  decisions(proofId: string): readonly Decision[] {
    return this.store.get(DECISIONS + proofId, decisions) ?? [];
  }

  cashAccountOf(ledger: LedgerName): string {
    return cashAccountOf(ledger, (key) => this.store.get(CASH + key, a.string));
  }

  *cashAccounts(): Iterable<string> {
    for (const [, glAccount] of this.store.scan(CASH, a.string)) yield glAccount;
  }

  private amend(runId: string | null, change: Partial<PastRun>): void {
    const run = runId === null ? undefined : this.run(runId);
    if (run) this.store.put(RUNS + run.request.runId, pastRun, { ...run, ...change });
  }
}

const STATE = 'controls/state';
const FINAL_RUNS = 'controls/final-runs';
const RUNS = 'controls/run/';
const DECISIONS = 'controls/decisions/';
const CASH = 'controls/cash/';
