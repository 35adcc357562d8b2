import { HaltError } from '../../domain/errors/index.js';
import * as a from '../avro/index.js';
import type { Topic } from '../events/index.js';
import type { Writer, WriterName } from '../log/index.js';
import { DamagedStoreError, type Store } from '../store/index.js';
import { Follower, type Processor, agreesWithLog, nextOffsetOf } from './follower.js';
import { Outbox } from './outbox.js';
import type { Pipeline } from './pipeline.js';
import { readEvents } from './read.js';
import { SaveSchedule } from './save-schedule.js';
import type { Assignment, Service } from './service.js';
import { Snapshots } from './snapshots.js';

/** A service that turns partition p of one topic into partition p of others, and keeps a store. */
export interface Stage<In> {
  readonly name: string;
  readonly input: Topic<In>;
  /** Holds something as soon as the stage has emitted anything. */
  readonly output: Topic<unknown>;
  readonly storeFormat: number;
  /** The last closed day, if the event tells it. Each new one is the occasion for a snapshot of the store. */
  closeIn?(event: In): string | null;
  /** Whether the event is one of a stream, after each of which no reader is waiting for the store. */
  isStreamed?(event: In): boolean;
  /** What a store holds, told so that any two which have read the same events give the same lines. */
  figuresIn?(pipeline: Pipeline, store: Store): Iterable<string>;
  open(pipeline: Pipeline, partition: number, store: Store): Promise<Processor<In>>;
}

/** In a store: the close at which a snapshot was last considered. */
const SNAPSHOT_CLOSE = 'snapshot';

const RESTORED =
  'A store has read events that the log does not hold, as after a restore, and is built again. A restored log does ' +
  'not know of later final runs: see "Backup and restore" in docs/operations.md.';

export function serviceOf<In>(stage: Stage<In>): Service {
  return {
    name: stage.name,
    input: stage.input.name,
    async work(pipeline, partition, assignment) {
      try {
        await work(stage, pipeline, partition, assignment, false);
      } catch (error) {
        if (!(error instanceof DamagedStoreError)) throw error;
        pipeline.logger.warn(
          { service: stage.name, partition },
          'A store is damaged. Rebuilding it from the log.',
        );
        await work(stage, pipeline, partition, assignment, true);
      }
    },
  };
}

/**
 * Exactly once: output and checkpoint commit together, and the store after them. So the store may lag but never
 * lead, and whatever it lacks below the checkpoint is applied again without emitting.
 */
async function work<In>(
  stage: Stage<In>,
  pipeline: Pipeline,
  partition: number,
  assignment: Assignment,
  fresh: boolean,
) {
  const { log } = pipeline;
  const name = { service: stage.name, partition };
  // First, so that no earlier owner can move the checkpoint once we have read it.
  const writer = await log.writer(name, { timeoutMs: assignment.timeoutMs });
  let store, processor, saves;
  try {
    const { next: committed, isMidway } = await resume(pipeline, writer, name, stage.input.name);
    if (committed === 0 && !isMidway) await checkNothingEmitted(stage, pipeline, partition, writer);
    const slots = await pipeline.storeSlots(stage.name, partition, stage.storeFormat);
    const snapshots = new Snapshots(pipeline, name, stage.storeFormat);
    // Damage might have come from the snapshot, so a store that takes a damaged one's place does without.
    store = fresh || committed === 0 ? slots.open({ fresh }) : await snapshots.open(slots);
    if (!(await agreesWithLog(pipeline, stage.input.name, partition, store))) {
      pipeline.logger.warn(name, RESTORED);
      store.close();
      store = slots.open({ fresh: true });
    } else if (nextOffsetOf(store) > committed) {
      await commitCheckpoint(writer, committed);
      throw new HaltError(
        `The ${stage.name} has read ${stage.input.name} partition ${partition} up to offset ${nextOffsetOf(store)}, as its ` +
          `store ${store.path} shows, but its checkpoint is back at ${committed}. It would emit the same again. ` +
          'See "The log has been rolled back" in docs/operations.md.',
      );
    }
    const opened = (processor = await stage.open(pipeline, partition, store));
    let close = store.get(SNAPSHOT_CLOSE, a.string);
    let isAwaited = false;
    const follower = new Follower(pipeline, stage.input, partition, store, {
      handle(event, offset, outbox) {
        close = stage.closeIn?.(event) ?? close;
        isAwaited ||= !stage.isStreamed?.(event);
        return opened.handle(event, offset, outbox);
      },
      save: (isForced) => opened.save(isForced),
    });
    await follower.catchUp(committed, assignment.signal);
    if (follower.next < committed) return;
    await warnIfStartIsGone(stage, pipeline, partition);
    assignment.onReady?.();
    saves = new SaveSchedule(() => follower.save());
    for await (const fetch of follower.fetches(assignment.until, assignment.signal)) {
      saves.suspend();
      await writer.transact(async (transaction) => {
        const outbox = new Outbox(transaction);
        const last = await follower.apply(fetch, outbox);
        await outbox.flush();
        transaction.checkpoint(fetch.next, last);
      });
      if (close !== undefined && close !== store.get(SNAPSHOT_CLOSE, a.string)) {
        store.put(SNAPSHOT_CLOSE, a.string, close);
        follower.save(true);
        await snapshots.write(store);
      } else saves.request(assignment.isServer === true && !isAwaited);
      isAwaited = false;
    }
  } finally {
    saves?.cancel();
    store?.close();
    await processor?.close?.();
    await writer.close();
  }
}

/** Where a service goes on, with whatever proof the log can give that it is as the service left it. */
export async function resume({ log }: Pipeline, writer: Writer, name: WriterName, input: string) {
  return (await writer.resume?.(input)) ?? { next: await log.checkpoint(name), isMidway: false };
}

/** With no output. Before a halt it is the proof: it fails if the checkpoint was read out of date, or if we are fenced. */
export const commitCheckpoint = (writer: Writer, next: number): Promise<void> =>
  writer.transact((transaction) => {
    transaction.checkpoint(next);
    return Promise.resolve();
  });

/** Otherwise nobody would know until the day that the store is lost too. */
async function warnIfStartIsGone<In>(
  { name, input }: Stage<In>,
  { log, logger }: Pipeline,
  partition: number,
) {
  const { start } = await log.bounds(input.name, partition);
  if (start === 0) return;
  logger.error(
    { service: name, partition },
    `${input.name} partition ${partition} now starts at offset ${start}. The ${name} goes on from its store, which ` +
      'cannot be rebuilt any more: see "Records have been deleted" in docs/operations.md.',
  );
}

async function checkNothingEmitted<In>(
  { name, output }: Stage<In>,
  { log }: Pipeline,
  partition: number,
  writer: Writer,
) {
  const events = readEvents(log, output, partition);
  const { done } = await events.next();
  await events.return(undefined);
  if (done) return;
  await commitCheckpoint(writer, 0);
  throw new HaltError(
    `${output.name} partition ${partition} holds events, but the checkpoints of ${name} are gone, so it would emit ` +
      'them again. Restore its checkpoint topic: see "Records have been deleted" in docs/operations.md.',
  );
}
