import { HaltError } from '../../domain/errors/index.js';
import { type Outstanding, ledgerKey, total } from '../../domain/journal/index.js';
import { ENTRIES, type Entry, RUNS } from '../../streams/events/index.js';
import type { Log } from '../../streams/log/index.js';
import { readEvents } from '../../streams/pipeline/index.js';

/** What earlier final runs did post, from `gl.entries`. A writer that catches up asks for them in order. */
export class Posted {
  private readonly entries;
  private readonly outcomes;
  private ahead: Entry | undefined;

  constructor(
    log: Log,
    private readonly partition: number,
  ) {
    this.entries = readEvents(log, ENTRIES, partition);
    this.outcomes = readEvents(log, RUNS, partition);
  }

  /** By ledger, without the reversals of revaluations. */
  async inRun(runId: string, markOffset: number): Promise<Map<string, Outstanding>> {
    const ledgers = new Map<string, Outstanding>();
    let count = 0;
    while ((this.ahead ??= (await this.entries.next()).value) && this.ahead.markOffset <= markOffset) {
      const entry = this.ahead;
      this.ahead = undefined;
      if (entry.runId !== runId) continue;
      count++;
      const earlier = ledgers.get(ledgerKey(entry));
      if (entry.kind !== 'reversal')
        ledgers.set(ledgerKey(entry), total(earlier ? [earlier, entry] : [entry]));
    }
    let outcome;
    do outcome = (await this.outcomes.next()).value;
    while (outcome && outcome.runId !== runId);
    if (outcome?.entries !== count)
      throw this.mismatch(runId, `${RUNS.name} does not confirm its ${count} entries`);
    return ledgers;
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
