import { type IsoDate, localDate } from '../../domain/calendar/index.js';
import { LotstreamError, UsageError } from '../../domain/errors/index.js';
import { RUN_KINDS, isClosed } from '../../domain/journal/index.js';
import { formatAmount } from '../../domain/money/index.js';
import { type EngineInput, MOVEMENTS } from '../../streams/events/index.js';
import { type Pipeline, readEvents } from '../../streams/pipeline/index.js';
import { type Run, listRuns, readControls } from '../queries/index.js';
import { type Actor, recording, signatureOf } from './recording.js';
import { type RunOptions, checkNotFarAhead, requestedBy } from './request.js';

export interface CloseOptions {
  readonly through: IsoDate;
  readonly isForced?: boolean | undefined;
}

export interface Closed {
  /** The proof that the close was checked by. Undefined if the books were closed through that day already. */
  readonly check: Run | undefined;
  /** The last day that was closed until now. */
  readonly closedBefore: IsoDate | null;
  /** What stood in the way of a forced close. */
  readonly overridden: readonly string[];
}

const TRIES = 3;

/** Closes the books as a proof has just found them. If they change in between, it looks again. */
export async function close(
  pipeline: Pipeline,
  run: (options: RunOptions) => Promise<Run>,
  { through, isForced = false }: CloseOptions,
  actor: Actor,
): Promise<Closed> {
  const today = localDate(pipeline.now());
  checkNotFarAhead(through, today, 'The last day to close');
  const { closedThrough } = (await readControls(pipeline)).state;
  if (through === closedThrough) return { check: undefined, closedBefore: closedThrough, overridden: [] };
  if (isClosed(through, closedThrough))
    throw new UsageError(
      `The books are already closed through ${closedThrough}. "lotstream reopen" opens days again.`,
    );

  // Adjustments that cancel out are never due to a firm that posts summaries.
  const isRealized = ({ request }: Run) => request.mode === 'final' && !RUN_KINDS[request.kind].revalues;
  const summarize = (await listRuns(pipeline)).findLast(isRealized)?.request.summarize ?? true;
  for (let tries = 0; tries < TRIES; tries++) {
    const check = await run({ cutOff: through, summarize, isCheck: true, ...requestedBy(actor) });
    const overridden = obstacles(check, through, today, pipeline);
    if (overridden.length > 0 && !isForced)
      throw new UsageError(
        `The books were not closed. ${overridden.join(' ')} --force closes them all the same.`,
      );
    const isDone = await recording(pipeline, async (record, controls) => {
      if (isClosed(through, controls.state.closedThrough)) return true;
      if (await hasChangedSince(pipeline, check, through)) return false;
      record.control({
        type: 'close',
        through,
        isForced: overridden.length > 0,
        movementsOffsets: check.outcomes.map(({ movementsOffset }) => movementsOffset + 1),
        ...signatureOf(actor, pipeline.now()),
      });
      return true;
    });
    if (isDone) return { check, closedBefore: closedThrough, overridden };
  }
  throw new LotstreamError(
    'The books were not closed: input kept arriving while they were checked. Try again.',
  );
}

function obstacles(
  { entries, gain, loss, blockedLedgers }: Run,
  through: IsoDate,
  today: IsoDate,
  { base }: Pipeline,
): string[] {
  const amounts = `gains of ${formatAmount(gain, base.places)} and losses of ${formatAmount(loss, base.places)} ${base.code}`;
  const kept = blockedLedgers === 1 ? '1 ledger has' : `${blockedLedgers} ledgers have`;
  return [
    entries > 0 && `Entries are due up to ${through}, for ${amounts}.`,
    blockedLedgers > 0 && `${kept} an open question or another blocking exception.`,
    entries + blockedLedgers > 0 && `"lotstream run --cut-off ${through}" shows them.`,
    through > today && `${through} has not come yet.`,
  ].filter((sentence) => sentence !== false);
}

async function hasChangedSince({ log }: Pipeline, check: Run, through: IsoDate): Promise<boolean> {
  const isHarmless = (event: EngineInput) =>
    event.type === 'run' ? event.request.mode === 'proof' : 'isLone' in event && event.date > through;
  for (const { partition, movementsOffset } of check.outcomes) {
    for await (const event of readEvents(log, MOVEMENTS, partition, { from: movementsOffset + 1 }))
      if (!isHarmless(event)) return true;
  }
  return false;
}
