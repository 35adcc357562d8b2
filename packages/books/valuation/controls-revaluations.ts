import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type LedgerName,
  RUN_KINDS,
  type RunRequest,
  basisIdOf,
  isClosed,
  ledgerKey,
  openDate,
} from '../../domain/journal/index.js';
import type { Amount } from '../../domain/money/index.js';
import * as a from '../../streams/avro/index.js';
import { sortable } from '../../streams/store/index.js';
import type { Books } from './books.js';

const posted = a.record('PostedRevaluation', '', {
  runId: a.string,
  basisId: a.string,
  account: a.optional(a.string),
  currency: a.optional(a.string),
  asOf: a.date,
  glDate: a.date,
});

export type PostedRevaluation = a.Infer<typeof posted>;

/** What each revaluation found, so that a reader can tell when the books have changed under one. */
export class Revaluations {
  constructor(private readonly books: Books) {}

  note(runId: string, ledger: LedgerName, unrealized: Amount): void {
    if (unrealized !== 0n) this.books.store.put(valueKey(runId, ledger), a.amount, unrealized);
  }

  notePosted(final: RunRequest, offset: number): void {
    const basis = this.books.settings.controls.run(basisIdOf(final))?.request;
    if (!basis || !RUN_KINDS[basis.kind].revalues || basis.reverses !== null || basis.cutOff === null) return;
    const { runId: basisId, account, currency, cutOff: asOf } = basis;
    const glDate = openDate(basis.glDate ?? asOf, basis.closedThrough);
    const value = { runId: final.runId, basisId, account, currency, asOf, glDate };
    this.books.store.put(POSTED + sortable(offset), posted, value);
  }

  /** Those that have not been reversed and whose day is still open, the last to be posted first. */
  standing(closedThrough: IsoDate | null): PostedRevaluation[] {
    const { store, settings } = this.books;
    return Array.from(store.scan(POSTED, posted), ([, revaluation]) => revaluation)
      .filter(
        ({ runId, asOf }) => !isClosed(asOf, closedThrough) && !settings.controls.run(runId)?.reversedBy,
      )
      .reverse();
  }

  unrealizedIn({ basisId }: PostedRevaluation, ledger: LedgerName): Amount {
    return this.books.store.get(valueKey(basisId, ledger), a.amount) ?? 0n;
  }
}

const POSTED = 'controls/revaluation/';

const valueKey = (runId: string, ledger: LedgerName) => `controls/unrealized/${runId}/${ledgerKey(ledger)}`;
