import {
  type Draft,
  type LedgerName,
  type Outstanding,
  type RunRequest,
  detailEntry,
  isNothing,
  ledgerKey,
  outstanding,
  perDocument,
  revaluationEntries,
  summaryEntry,
} from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import { type Output, runRequest } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import { Unposted } from './unposted.js';

const proof = a.record('Proof', '', { request: runRequest, offset: a.long });
const revaluation = a.record('Revaluation', '', {
  account: a.string,
  currency: a.string,
  unrealized: a.amount,
});

/** The run whose options and place in the log decide the entries: a run itself, or the proof that it posts. */
export type Basis = a.Infer<typeof proof>;

/** What one ledger has due in a run. */
export interface LedgerDues extends LedgerName {
  readonly isBlocked: boolean;
  total(): Outstanding;
  drafts(): Draft[];
  /** Notes that the drafts have been posted. */
  settle(): void;
}

/** What the journal writer knows about one partition. */
export class PostingState {
  readonly unposted: Unposted;

  constructor(private readonly store: Store) {
    this.unposted = new Unposted(store);
  }

  noteBlocked(event: Output<'blocked'>): void {
    this.store.put(`${RUNS}${event.runId}/blocked/${ledgerKey(event)}`, a.boolean, true);
  }

  noteRevalued(event: Output<'revalued'>): void {
    this.store.put(`${RUNS}${event.runId}/revalued/${ledgerKey(event)}`, revaluation, event);
  }

  /**
   * Undefined for a final run whose proof has been overtaken by another final run. Every partition meets the
   * runs in the same order, so all of them refuse or none does.
   */
  begin(request: RunRequest, offset: number): Basis | undefined {
    this.unposted.save();
    if (request.mode === 'proof') this.store.put(`${RUNS}${request.runId}/proof`, proof, { request, offset });
    if (request.mode === 'proof' || request.proofId === null) return { request, offset };
    return this.store.get(`${RUNS}${request.proofId}/proof`, proof);
  }

  /** After a final run, no earlier proof can be posted. */
  endFinal(): void {
    this.store.clear(RUNS);
  }

  blockedCount({ request }: Basis): number {
    return this.store.keys(`${RUNS}${request.runId}/blocked/`).length;
  }

  duesByLedger(basis: Basis): Iterable<LedgerDues> {
    return basis.request.kind === 'realized' ? this.realized(basis) : this.unrealized(basis);
  }

  private *realized({ request, offset }: Basis): Iterable<LedgerDues> {
    for (const ledger of this.unposted.ledgers(request, { through: offset, cutOff: request.cutOff })) {
      const drafts = () =>
        request.summarize
          ? [ledger.total()].filter((due) => !isNothing(due)).map((due) => summaryEntry(ledger, due, request))
          : perDocument(ledger.dues()).map((due) => detailEntry(ledger, due, request));
      const isBlocked =
        this.store.get(`${RUNS}${request.runId}/blocked/${ledgerKey(ledger)}`, a.boolean) ?? false;
      yield { ...ledger, isBlocked, drafts };
    }
  }

  private *unrealized({ request }: Basis): Iterable<LedgerDues> {
    const asOf = request.cutOff ?? request.runDate;
    for (const [, { unrealized, ...ledger }] of this.store.scan(
      `${RUNS}${request.runId}/revalued/`,
      revaluation,
    )) {
      const key = `revaluations/${asOf}/${ledgerKey(ledger)}`;
      const due = outstanding(unrealized, this.store.get(key, a.amount) ?? 0n);
      yield {
        ...ledger,
        isBlocked: false,
        total: () => due,
        drafts: () => (isNothing(due) ? [] : revaluationEntries(ledger, due, asOf, request)),
        settle: () => this.store.put(key, a.amount, unrealized),
      };
    }
  }
}

const RUNS = 'runs/';
