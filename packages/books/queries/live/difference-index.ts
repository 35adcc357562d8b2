import type { IsoDate } from '../../../domain/calendar/index.js';
import { type LedgerName, ledgerKey } from '../../../domain/journal/index.js';
import * as a from '../../../streams/avro/index.js';
import type { EngineOutput } from '../../../streams/events/index.js';
import type { Processor } from '../../../streams/pipeline/index.js';
import { type Store, sortable } from '../../../streams/store/index.js';
import { differenceIdPrefix } from '../../valuation/index.js';

const revision = a.record('Revision', 'A difference event without its lots, and where it is.', {
  id: a.string,
  offset: a.long,
  revision: a.int,
  date: a.date,
  document: a.optional(a.string),
  difference: a.amount,
  replaces: a.amount,
});

export type Revision = a.Infer<typeof revision>;

const ledgerName = a.record('Ledger', '', { account: a.string, currency: a.string });

const revaluation = a.record('Revaluation', '', {
  balance: a.amount,
  baseBalance: a.amount,
  unrealized: a.amount,
  rateSource: a.optional(a.string),
});

/** What one partition of `fx.differences` has said of each difference, and of the ledgers in each run. */
export class DifferenceIndex implements Processor<EngineOutput> {
  constructor(private readonly store: Store) {}

  handle(event: EngineOutput, offset: number): undefined {
    const { store } = this;
    if (event.type === 'difference') {
      const { id, date, document, difference, replaces } = event;
      const value = { id, offset, revision: event.revision, date, document, difference, replaces };
      store.put(`revision/${id} ${sortable(offset)}`, revision, value);
    }
    if (event.type === 'blocked') store.put(`blocked/${event.runId}/${ledgerKey(event)}`, ledgerName, event);
    if (event.type === 'revalued')
      store.put(`revalued/${event.runId}/${ledgerKey(event)}`, revaluation, event);
  }

  save(): boolean {
    return true;
  }

  /** Oldest first. */
  revisionsOf(id: string): Revision[] {
    return [...this.scan(`${id} `)].filter((found) => found.id === id);
  }

  /** Of a ledger or one day of it, by date: an id begins with its ledger and date. */
  revisionsIn(ledger: LedgerName, date: IsoDate | null): Iterable<Revision> {
    return this.scan(differenceIdPrefix(ledger) + (date ?? ''));
  }

  blockedIn(runId: string): LedgerName[] {
    return Array.from(this.store.scan(`blocked/${runId}/`, ledgerName), ([, ledger]) => ledger);
  }

  revaluationIn(runId: string, ledger: LedgerName): a.Infer<typeof revaluation> | undefined {
    return this.store.get(`revalued/${runId}/${ledgerKey(ledger)}`, revaluation);
  }

  private *scan(prefix: string): Iterable<Revision> {
    for (const [, found] of this.store.scan(`revision/${prefix}`, revision)) yield found;
  }
}
