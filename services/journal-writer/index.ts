import { createHash } from 'node:crypto';
import {
  type AnswerRun,
  JournalReader,
  POSTING_FORMAT,
  PostingProcessor,
  PostingState,
  WRITER,
  makeEntries,
} from '../../packages/books/posting/index.js';
import type { IsoDate } from '../../packages/domain/calendar/index.js';
import { type Draft, entryId, isInRunTotal, total } from '../../packages/domain/journal/index.js';
import {
  DIFFERENCE_SUMS,
  ENTRIES,
  type EngineOutput,
  type Entry,
  LINES,
  PROOFS,
  RUNS,
  linesOf,
} from '../../packages/streams/events/index.js';
import { type Pipeline, type Stage, serviceOf } from '../../packages/streams/pipeline/index.js';

export const journalWriterStage: Stage<EngineOutput> = {
  name: WRITER,
  input: DIFFERENCE_SUMS,
  output: RUNS,
  storeFormat: POSTING_FORMAT,
  closeIn: (event) => (event.type === 'run' ? event.closedThrough : null),
  // What is posted follows from these, since every run checks that valued = posted + due.
  *figuresIn(_, store) {
    const all = [
      { account: null, currency: null },
      { differencesThrough: Infinity, cutOff: null },
    ] as const;
    for (const [key, { heads }] of new PostingState(store).unposted.ledgers(...all))
      yield `${key} ${Object.values(total(heads)).join()}`;
  },
  async open(pipeline, partition, store) {
    const [state, journal] = [new PostingState(store), new JournalReader(pipeline.log, partition)];
    return new PostingProcessor(state, journal, await answerer(pipeline, partition, state, journal));
  },
};

export const journalWriter = serviceOf(journalWriterStage);

/** What it writes depends on the events alone: no clock and no chance. */
async function answerer(
  pipeline: Pipeline,
  partition: number,
  state: PostingState,
  journal: JournalReader,
): Promise<AnswerRun> {
  // A schema is registered at first use, and on the embedded log that would wait for our own open transaction.
  const channels = { final: await pipeline.channel(ENTRIES), proof: await pipeline.channel(PROOFS) };
  const [lines, runs] = [await pipeline.channel(LINES), await pipeline.channel(RUNS)];
  const { partitions } = pipeline;

  return async (mark, markOffset, outbox) => {
    const { request, baseCurrency, movementsOffset } = mark;
    const { runId, mode } = request;
    const fingerprint = createHash('sha256').update(mark.fingerprint);
    const sums = new RunSums();

    const verdict = await makeEntries(state, journal, mark, async (drafts, { scope }) => {
      const facts = { runId, baseCurrency, markOffset, ...scope };
      fingerprint.update(drafts.map(textOf).join(''));
      for (const draft of drafts) {
        const entry = entryOf(entryId(runId, sums.entries * partitions + partition + 1), draft, facts);
        outbox.putOn(channels[mode], partition, entry.account, entry);
        if (mode === 'final')
          for (const line of linesOf(entry)) outbox.putOn(lines, partition, entry.account, line);
        sums.add(draft);
        if (outbox.hasFullBatches) await outbox.drain();
      }
    });

    const { entries, gain, loss, firstGlDate, lastGlDate } = sums;
    outbox.putOn(runs, partition, runId, {
      runId,
      partition,
      partitions,
      status: verdict.refusal === null ? 'done' : 'stale',
      ...{ entries, gain, loss, firstGlDate, lastGlDate },
      ...verdict,
      baseCurrency,
      movementsOffset,
      fingerprint: fingerprint.digest('hex').slice(0, 32),
      request: { ...request, cashAccounts: {} },
    });
  };
}

/** Field by field, since spreading two objects costs as much as encoding the entry. */
function entryOf(id: string, draft: Draft, run: Omit<Entry, 'id' | keyof Draft>): Entry {
  return {
    id,
    runId: run.runId,
    kind: draft.kind,
    glDate: draft.glDate,
    account: draft.account,
    currency: draft.currency,
    baseCurrency: run.baseCurrency,
    date: draft.date,
    document: draft.document,
    differenceId: draft.differenceId,
    description: draft.description,
    gain: draft.gain,
    loss: draft.loss,
    lines: draft.lines,
    cutOff: run.cutOff,
    differencesThrough: run.differencesThrough,
    markOffset: run.markOffset,
    isPriorPeriod: draft.isPriorPeriod,
    reverses: draft.reverses,
    firstDate: draft.firstDate,
  };
}

class RunSums {
  entries = 0;
  gain = 0n;
  loss = 0n;
  firstGlDate: IsoDate | null = null;
  lastGlDate: IsoDate | null = null;

  add(draft: Draft): void {
    const { glDate } = draft;
    this.entries++;
    if (this.firstGlDate === null || glDate < this.firstGlDate) this.firstGlDate = glDate;
    if (this.lastGlDate === null || glDate > this.lastGlDate) this.lastGlDate = glDate;
    if (!isInRunTotal(draft)) return;
    this.gain += draft.gain;
    this.loss += draft.loss;
  }
}

function textOf({ account, currency, glDate, document, lines }: Draft): string {
  const amounts = lines.map(({ glAccount, debit, credit }) => `${glAccount}\t${debit - credit}`);
  return `${account}\t${currency}\t${glDate}\t${document}\t${amounts.join('\t')}\n`;
}
