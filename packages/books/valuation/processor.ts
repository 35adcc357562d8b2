import { DIFFERENCE_SUMS, type EngineInput, type EngineOutput } from '../../streams/events/index.js';
import { type Outbox, type Pipeline, type Processor, readFetches } from '../../streams/pipeline/index.js';
import type { Books } from './books.js';
import { Engine } from './engine.js';
import { drive } from './outputs.js';
import { recallEmitted } from './upgrade.js';

/** The engine as the lot engine and every reader run it. `emit` is given what belongs on `fx.differences`. */
export function engineProcessor(
  pipeline: Pipeline,
  partition: number,
  books: Books,
  emit: (event: EngineOutput, outbox: Outbox | undefined) => void,
): Processor<EngineInput> {
  const engine = new Engine(books, pipeline.rulesVersion);

  function apply(event: EngineInput, offset: number, outbox: Outbox | undefined) {
    const outputs = engine.apply(event, offset);
    if (!outputs) return undefined;
    return drive(outputs, (output) => {
      (engine.isBeforeUpgrade ? emitBeforeUpgrade : emit)(output, outbox);
      return outbox?.hasFullBatches && !engine.isBeforeUpgrade ? outbox.drain() : undefined;
    });
  }

  /**
   * Input that the earlier release left unread is valued at the upgrade mark. A run among it is still answered, but
   * with every ledger kept out. Nothing is sent yet, since the upgrade must read the topic to its end.
   */
  function emitBeforeUpgrade(output: EngineOutput, outbox: Outbox | undefined): void {
    if (output.type !== 'run' || !outbox) return;
    const { runId } = output.request;
    for (const { account, currency } of output.ledgers ?? [])
      emit({ type: 'blocked', runId, account, currency }, outbox);
    emit(output, outbox);
  }

  /** The output up to the upgrade, which is the same whenever it is read. */
  async function* emittedBefore(offset: number) {
    const isLater = (event: EngineOutput) =>
      event.type === 'run'
        ? event.movementsOffset > offset
        : event.type === 'difference' && event.rulesVersion >= pipeline.rulesVersion;
    for await (const { deliveries } of readFetches(pipeline.log, DIFFERENCE_SUMS, partition)) {
      const events = Array.from(deliveries, ({ event }) => event);
      const end = events.findIndex(isLater);
      yield end < 0 ? events : events.slice(0, end);
      if (end >= 0) return;
    }
  }

  return {
    handle: (event, offset, outbox) =>
      engine.isOurUpgrade(event)
        ? recallEmitted(books, emittedBefore(offset)).then(() => apply(event, offset, outbox))
        : apply(event, offset, outbox),
    save: (isForced) => engine.save(isForced),
  };
}
