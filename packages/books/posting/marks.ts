import { type LedgerName, ledgerKey } from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import { type Output, type ValuedLedger, runRequest, valuedLedger } from '../../streams/events/index.js';
import { type Store, sortable } from '../../streams/store/index.js';

const mark = a.record('Mark', '', { request: runRequest, offset: a.long });
const valuedLedgers = a.array(valuedLedger);
const revalued = a.record('Revalued', '', {
  account: a.string,
  currency: a.string,
  baseBalance: a.amount,
  unrealized: a.amount,
});

/** What the engine has said for each run since the last final one. A proof can be posted while it is here. */
export class Marks {
  constructor(private readonly store: Store) {}

  noteBlocked(event: Output<'blocked'>): void {
    this.store.put(`${RUNS}${event.runId}/blocked/${ledgerKey(event)}`, a.string, ledgerKey(event));
  }

  noteRevalued(event: Output<'revalued'>): void {
    this.store.put(`${RUNS}${event.runId}/revalued/${ledgerKey(event)}`, revalued, event);
  }

  noteMark({ request, ledgers }: Output<'run'>, offset: number): void {
    this.store.put(`${RUNS}${request.runId}/mark`, mark, { request, offset });
    if (ledgers) this.store.put(`${RUNS}${request.runId}/valued/${sortable(offset)}`, valuedLedgers, ledgers);
  }

  mark(runId: string): a.Infer<typeof mark> | undefined {
    return this.store.get(`${RUNS}${runId}/mark`, mark);
  }

  /** As `ledgerKey` gives them. */
  blocked(runId: string): string[] {
    return this.scan(`${runId}/blocked/`, a.string);
  }

  revalued(runId: string): (LedgerName & a.Infer<typeof revalued>)[] {
    return this.scan(`${runId}/revalued/`, revalued);
  }

  /** By `ledgerKey`. Undefined for a mark from an engine that did not yet list them. */
  valued(runId: string): Map<string, ValuedLedger> | undefined {
    const parts = this.scan(`${runId}/valued/`, valuedLedgers);
    return parts.length > 0 ? new Map(parts.flat().map((ledger) => [ledgerKey(ledger), ledger])) : undefined;
  }

  clear(): void {
    this.store.clear(RUNS);
  }

  private scan<T>(prefix: string, type: a.Avro<T>): T[] {
    return Array.from(this.store.scan(RUNS + prefix, type), ([, value]) => value);
  }
}

const RUNS = 'runs/';
