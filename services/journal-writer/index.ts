import { createHash } from 'node:crypto';
import { Posted, PostingState } from '../../packages/books/posting/index.js';
import { type Draft, ledgerKey } from '../../packages/domain/journal/index.js';
import {
  DIFFERENCE_SUMS,
  ENTRIES,
  type EngineOutput,
  type Output,
  PROOFS,
  RUNS,
} from '../../packages/streams/events/index.js';
import {
  type Outbox,
  type Pipeline,
  type Processor,
  type Stage,
  serviceOf,
} from '../../packages/streams/pipeline/index.js';

export const journalWriterStage: Stage<EngineOutput> = {
  name: 'journal-writer',
  input: DIFFERENCE_SUMS,
  output: RUNS,
  storeFormat: 1,
  async open(pipeline, partition, store) {
    // A schema is registered at first use, and on the embedded log that would wait for our own open transaction.
    for (const topic of [ENTRIES, PROOFS]) await pipeline.channel(topic);
    await pipeline.channel(RUNS);
    return new JournalWriter(pipeline, partition, new PostingState(store));
  },
};

export const journalWriter = serviceOf(journalWriterStage);

class JournalWriter implements Processor<EngineOutput> {
  private readonly posted: Posted;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly partition: number,
    private readonly state: PostingState,
  ) {
    this.posted = new Posted(pipeline.log, partition);
  }

  handle(event: EngineOutput, offset: number, outbox: Outbox | undefined): Promise<void> | undefined {
    if (event.type === 'run' && !event.hasMore)
      return outbox ? this.run(event, offset, outbox) : this.recall(event, offset);
    if (event.type === 'difference') this.state.unposted.add(event, offset);
    if (event.type === 'blocked') this.state.noteBlocked(event);
    if (event.type === 'revalued') this.state.noteRevalued(event);
    return undefined;
  }

  save(): boolean {
    this.state.unposted.save();
    return true;
  }

  close(): Promise<void> {
    return this.posted.close();
  }

  private async run(mark: Output<'run'>, markOffset: number, outbox: Outbox): Promise<void> {
    const { pipeline, partition, state } = this;
    const { request, baseCurrency, movementsOffset } = mark;
    const { runId } = request;
    const isFinal = request.mode === 'final';
    const channel = await pipeline.channel(isFinal ? ENTRIES : PROOFS);
    const basis = state.begin(request, markOffset);
    const fingerprint = createHash('sha256').update(mark.fingerprint);
    const sums = { entries: 0, gain: 0n, loss: 0n };
    const facts = {
      runId,
      baseCurrency,
      markOffset,
      cutOff: request.cutOff,
      differencesThrough: basis?.offset ?? 0,
    };

    for (const dues of basis ? state.duesByLedger(basis) : []) {
      const drafts = dues.isBlocked ? [] : dues.drafts();
      for (const draft of drafts) {
        const id = `${runId}-${sums.entries++ * pipeline.partitions + partition + 1}`;
        outbox.putOn(channel, partition, draft.account, {
          id,
          ...draft,
          ...facts,
          isPriorPeriod: false,
          reverses: null,
          firstDate: null,
        });
        fingerprint.update(textOf(draft));
        if (draft.kind !== 'reversal')
          [sums.gain, sums.loss] = [sums.gain + draft.gain, sums.loss + draft.loss];
        if (outbox.hasFullBatches) await outbox.drain();
      }
      if (isFinal && drafts.length > 0) dues.settle();
    }

    outbox.putOn(await pipeline.channel(RUNS), partition, runId, {
      runId,
      partition,
      partitions: pipeline.partitions,
      status: basis ? 'done' : 'stale',
      ...sums,
      blockedLedgers: basis ? state.blockedCount(basis) : 0,
      baseCurrency,
      movementsOffset,
      fingerprint: fingerprint.digest('hex').slice(0, 32),
      request: { ...request, cashAccounts: {} },
      refusal: null,
      findings: [],
      firstGlDate: null,
      lastGlDate: null,
      postedToCash: null,
    });
    if (isFinal) state.endFinal();
  }

  /** A run that the log has already answered. Nothing is decided again: what it posted is what is settled. */
  private async recall({ request }: Output<'run'>, markOffset: number): Promise<void> {
    const basis = this.state.begin(request, markOffset);
    if (request.mode === 'proof') return;
    const posted = await this.posted.inRun(request.runId, markOffset);
    for (const dues of basis ? this.state.duesByLedger(basis) : []) {
      const [entries, due] = [posted.get(ledgerKey(dues)), dues.total()];
      if (entries?.gain !== due.gain || entries.loss !== due.loss) continue;
      dues.settle();
      posted.delete(ledgerKey(dues));
    }
    if (posted.size > 0)
      throw this.posted.mismatch(request.runId, `its entries do not match ${DIFFERENCE_SUMS.name}`);
    this.state.endFinal();
  }
}

function textOf({ account, currency, glDate, document, lines }: Draft): string {
  const amounts = lines.map(({ glAccount, debit, credit }) => `${glAccount}\t${debit - credit}`);
  return `${account}\t${currency}\t${glDate}\t${document}\t${amounts.join('\t')}\n`;
}
