import type { Period } from '../../../domain/calendar/index.js';
import { LotstreamError } from '../../../domain/errors/index.js';
import { type Selection, isSelected } from '../../../domain/journal/index.js';
import { type BaseCurrency, Money } from '../../../domain/money/index.js';
import { ENTRIES, type Entry, type RunOutcome } from '../../../streams/events/index.js';
import { type Pipeline, indexes, readFetches } from '../../../streams/pipeline/index.js';
import type { Run } from '../runs.js';
import type { Posted } from './model.js';

/** The posted entries with G/L dates in a period. The runs before the first that has one are not read. */
export async function entriesIn(
  pipeline: Pipeline,
  runs: readonly Run[],
  { from, to }: Period,
  selection: Selection,
): Promise<Entry[]> {
  // A run of the first release does not say which days it posted on.
  const mayHaveSome = ({ entries, firstGlDate, lastGlDate }: RunOutcome) =>
    entries > 0 && (firstGlDate ?? to) <= to && (lastGlDate ?? from) >= from;
  const found: Entry[] = [];
  for (const partition of indexes(pipeline.partitions)) {
    const wanted = new Set<string>();
    let [skipped, left] = [0, 0];
    for (const { request, status, outcomes } of runs) {
      const outcome = outcomes.find((each) => each.partition === partition);
      if (request.mode !== 'final' || !outcome) continue;
      if (status === 'done' && mayHaveSome(outcome)) {
        wanted.add(request.runId);
        left += outcome.entries;
      } else if (wanted.size === 0) skipped += outcome.entries;
    }
    if (left === 0) continue;
    // An entry's offset is never less than the number of entries before it.
    for await (const { deliveries } of readFetches(pipeline.log, ENTRIES, partition, { from: skipped })) {
      for (const { event } of deliveries) {
        if (!wanted.has(event.runId)) continue;
        left--;
        if (event.glDate >= from && event.glDate <= to && isSelected(event, selection)) found.push(event);
      }
      if (left === 0) break;
    }
    if (left > 0) throw new LotstreamError(`${ENTRIES.name} partition ${partition} lacks ${left} entries.`);
  }
  return found;
}

const LINES = { realized: 'realized', unrealized: 'unrealized', reversal: 'reversals' } as const;

/** An entry of `reverse` counts against the line of the entry that it takes back. */
export function postedOf(entries: readonly Entry[], { places }: BaseCurrency): Posted {
  const sums = { realized: 0n, priorPeriod: 0n, unrealized: 0n, reversals: 0n, total: 0n };
  for (const { kind, isPriorPeriod, gain, loss } of entries) {
    sums[kind === 'realized' && isPriorPeriod ? 'priorPeriod' : LINES[kind]] += gain - loss;
    sums.total += gain - loss;
  }
  const money = (line: keyof Posted) => new Money(sums[line], places);
  return {
    realized: money('realized'),
    priorPeriod: money('priorPeriod'),
    unrealized: money('unrealized'),
    reversals: money('reversals'),
    total: money('total'),
  };
}
