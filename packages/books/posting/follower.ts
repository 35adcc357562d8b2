import { DIFFERENCE_SUMS, type EngineOutput, type Output } from '../../streams/events/index.js';
import {
  Follower,
  type Outbox,
  type Pipeline,
  type Processor,
  agreesWithLog,
  nextOffsetOf,
} from '../../streams/pipeline/index.js';
import { DamagedStoreError, type Store } from '../../streams/store/index.js';
import { JournalReader } from './journal-reader.js';
import { POSTING_FORMAT, PostingState, WRITER } from './state.js';

/** Answers a run mark that the log has no answer to yet. */
export type AnswerRun = (mark: Output<'run'>, markOffset: number, outbox: Outbox) => Promise<void>;

/** Keeps the posting state in step with `fx.differences`, for the writer and for a reader. */
export class PostingProcessor implements Processor<EngineOutput> {
  constructor(
    private readonly state: PostingState,
    private readonly journal: JournalReader,
    private readonly answer?: AnswerRun,
  ) {}

  handle(event: EngineOutput, offset: number, outbox: Outbox | undefined): Promise<void> | undefined {
    if (event.type === 'run') return this.run(event, offset, outbox);
    if (event.type === 'difference') this.state.unposted.add(event, offset);
    if (event.type === 'blocked') this.state.marks.noteBlocked(event);
    if (event.type === 'revalued') this.state.marks.noteRevalued(event);
    return undefined;
  }

  save(): boolean {
    this.state.unposted.save();
    return true;
  }

  close(): Promise<void> {
    return this.journal.close();
  }

  private async run(mark: Output<'run'>, offset: number, outbox: Outbox | undefined): Promise<void> {
    const { marks, unposted } = this.state;
    const isFinal = mark.request.mode === 'final';
    unposted.save();
    marks.noteMark(mark, offset);
    if (mark.hasMore) return;
    if (outbox && this.answer) await this.answer(mark, offset, outbox);
    else if (isFinal) await this.recall(mark, offset);
    // After a final run, no earlier proof can be posted.
    if (isFinal) marks.clear();
  }

  /** A final run that the log has already answered. Nothing is decided again: what it posted is what is settled. */
  private async recall(mark: Output<'run'>, markOffset: number): Promise<void> {
    const { state, journal } = this;
    const { runId, reverses } = mark.request;
    const { entries, ledgers } = await journal.nextRun(runId, markOffset);
    const mismatch = () => journal.mismatch(runId, `its entries do not match ${DIFFERENCE_SUMS.name}`);
    const run = state.contextOf(mark);
    if (!run && entries > 0) throw mismatch();
    if (!run) return;
    if (reverses === null) {
      const posted = [...ledgers.values()];
      if (!posted.every((ledger) => state.kinds[run.basis.kind].recall(run, ledger))) throw mismatch();
      state.noteFinal(
        run,
        entries,
        posted.map(({ firstEntry }) => firstEntry),
      );
    } else if (entries > 0) {
      const reversed = state.finalRun(reverses);
      if (reversed?.entries !== entries) throw mismatch();
      state.reverse(reversed, run.postedAt);
    }
  }
}

/**
 * One partition's posting state with every run that the writer has answered. The writer's store is used if it is on
 * this machine and up to date; otherwise the reader keeps one of its own. The caller closes the store.
 */
export async function postingStateOf(pipeline: Pipeline, partition: number): Promise<PostingState> {
  const committed = await pipeline.log.checkpoint({ service: WRITER, partition });
  const isUsable = (store: Store) => agreesWithLog(pipeline, DIFFERENCE_SUMS.name, partition, store);
  for (const store of (await pipeline.storeSlots(WRITER, partition, POSTING_FORMAT)).snapshots()) {
    try {
      if (nextOffsetOf(store) >= committed && (await isUsable(store))) return new PostingState(store);
    } catch (error) {
      if (!(error instanceof DamagedStoreError)) throw error;
    }
    store.close();
  }

  const slots = await pipeline.storeSlots('posting-reader', partition, POSTING_FORMAT);
  for (let fresh = false; ; fresh = true) {
    const state = new PostingState(slots.open({ fresh }));
    const processor = new PostingProcessor(state, new JournalReader(pipeline.log, partition));
    try {
      if (fresh || (await isUsable(state.store))) {
        const follower = new Follower(pipeline, DIFFERENCE_SUMS, partition, state.store, processor);
        if (follower.next < committed) await follower.catchUp(committed);
        return state;
      }
    } catch (error) {
      state.store.close();
      if (fresh || !(error instanceof DamagedStoreError)) throw error;
    } finally {
      await processor.close();
    }
    state.store.close();
  }
}
