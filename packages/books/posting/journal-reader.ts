import { HaltError } from '../../domain/errors/index.js';
import { type Outstanding, isInRunTotal, ledgerKey, total } from '../../domain/journal/index.js';
import { ENTRIES, type Entry, RUNS } from '../../streams/events/index.js';
import type { Log } from '../../streams/log/index.js';
import { readEvents, readFetches } from '../../streams/pipeline/index.js';

/** What a run posted for one ledger, in sum. */
export interface PostedLedger extends Outstanding {
  readonly firstEntry: Entry;
}

/** Reads back what earlier final runs posted on one partition. */
export class JournalReader {
  private readonly entries;
  private readonly outcomes;
  private ahead: Entry | undefined;

  constructor(
    private readonly log: Log,
    private readonly partition: number,
  ) {
    this.entries = readEvents(log, ENTRIES, partition);
    this.outcomes = readEvents(log, RUNS, partition);
  }

  /** For a writer that catches up, and so asks for the runs in order. The ledgers are by `ledgerKey`. */
  async nextRun(runId: string, markOffset: number) {
    const ledgers = new Map<string, PostedLedger>();
    let count = 0;
    while ((this.ahead ??= (await this.entries.next()).value) && this.ahead.markOffset <= markOffset) {
      const entry = this.ahead;
      this.ahead = undefined;
      if (entry.runId !== runId) continue;
      count++;
      if (!isInRunTotal(entry)) continue;
      const earlier = ledgers.get(ledgerKey(entry));
      const sums = total(earlier ? [earlier, entry] : [entry]);
      ledgers.set(ledgerKey(entry), { ...sums, firstEntry: earlier?.firstEntry ?? entry });
    }
    let outcome;
    do outcome = (await this.outcomes.next()).value;
    while (outcome && outcome.runId !== runId);
    if (outcome?.entries !== count)
      throw this.mismatch(runId, `${RUNS.name} does not confirm its ${count} entries`);
    return { entries: count, ledgers };
  }

  /** It stops at the run's last entry: to read on would wait for the caller's own open transaction. */
  async *entriesOf(runId: string, count: number): AsyncIterable<Entry[]> {
    let left = count;
    if (left === 0) return;
    for await (const { deliveries } of readFetches(this.log, ENTRIES, this.partition)) {
      const entries = Array.from(deliveries, ({ event }) => event).filter((entry) => entry.runId === runId);
      yield entries;
      if ((left -= entries.length) === 0) return;
    }
    throw this.mismatch(runId, `${left} of its entries are missing`);
  }

  mismatch(runId: string, cause: string): HaltError {
    return new HaltError(
      `What run ${runId} posted on ${ENTRIES.name} partition ${this.partition} cannot be established: ${cause}. ` +
        'To go on could post twice. See "Records have been deleted" in docs/operations.md.',
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.entries.return(undefined), this.outcomes.return(undefined)]);
  }
}
