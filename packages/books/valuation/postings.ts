import type { IsoDate } from '../../domain/calendar/index.js';
import { type LedgerName, RUN_KINDS, basisIdOf, isSelected, ledgerKey } from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { EngineOutput, Output } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';

const finalRuns = a.array(
  a.record('FinalRun', '', {
    runId: a.string,
    basisId: [a.string, 'The run at whose mark its entries were decided.'],
    through: [a.long, 'The offset of that mark.'],
    account: a.optional(a.string),
    currency: a.optional(a.string),
    cutOff: a.optional(a.date),
  }),
);

/** Whether a final run has posted what the input at that offset made of a movement of that date. */
export type IsPosted = (date: IsoDate, offset: number) => boolean;

/** Which differences have been posted, as it follows from the run marks that the engine has forwarded. */
export class Postings {
  private known: a.Infer<typeof finalRuns> | undefined;

  constructor(private readonly store: Store) {}

  note(output: EngineOutput): void {
    if (output.type === 'blocked') this.store.put(blockedKey(output.runId, output), a.boolean, true);
    if (output.type === 'run' && !output.hasMore) this.noteRun(output);
  }

  of(ledger: LedgerName): IsPosted {
    const isBlocked = new Map<string, boolean>();
    const wasBlocked = (basisId: string) => {
      if (!isBlocked.has(basisId))
        isBlocked.set(basisId, this.store.get(blockedKey(basisId, ledger), a.boolean) ?? false);
      return isBlocked.get(basisId);
    };
    return (date, offset) => {
      for (const run of this.runs) {
        if (run.through <= offset) return false;
        if (date <= (run.cutOff ?? date) && isSelected(ledger, run) && !wasBlocked(run.basisId)) return true;
      }
      return false;
    };
  }

  clear(): void {
    this.store.clear(POSTINGS);
    this.known = undefined;
  }

  /** The final runs of realized differences that stand, the latest first. */
  private get runs() {
    return (this.known ??= this.store.get(`${POSTINGS}runs`, finalRuns) ?? []);
  }

  private noteRun({ request, movementsOffset, refusal }: Output<'run'>): void {
    const { store } = this;
    const { runId, mode, kind, reverses, account, currency, cutOff } = request;
    store.put(`${POSTINGS}marks/${runId}`, a.long, movementsOffset);
    if (mode !== 'final') return;
    const basisId = basisIdOf(request);
    const through = store.get(`${POSTINGS}marks/${basisId}`, a.long) ?? -1;
    // Marks of the first release do not say when a proof had been overtaken.
    const isOvertaken = through <= (store.get(`${POSTINGS}lastFinal`, a.long) ?? -1);
    store.put(`${POSTINGS}lastFinal`, a.long, movementsOffset);
    if (refusal !== null || isOvertaken || RUN_KINDS[kind].revalues) return;
    this.known =
      reverses === null
        ? [{ runId, basisId, through, account, currency, cutOff }, ...this.runs]
        : this.runs.filter((run) => run.runId !== reverses);
    store.put(`${POSTINGS}runs`, finalRuns, this.known);
  }
}

const POSTINGS = 'postings/';

const blockedKey = (runId: string, ledger: LedgerName) => `${POSTINGS}blocked/${runId}/${ledgerKey(ledger)}`;
