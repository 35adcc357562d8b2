import { Books } from '../../packages/books/books.js';
import { Engine } from '../../packages/books/engine.js';
import { BOOKS_FORMAT } from '../../packages/books/layout.js';
import { ENGINE } from '../../packages/books/replica.js';
import type { Outputs } from '../../packages/books/valuer.js';
import { DIFFERENCES } from '../../packages/events/differences.js';
import { type EngineInput, MOVEMENTS } from '../../packages/events/movements.js';
import { type Outbox, type Stage, serviceOf } from '../../packages/pipeline/index.js';

export const lotEngineStage: Stage<EngineInput> = {
  name: ENGINE,
  input: MOVEMENTS,
  output: DIFFERENCES,
  storeFormat: BOOKS_FORMAT,
  async open(pipeline, partition, store) {
    const engine = new Engine(new Books(store, pipeline.base));
    const differences = await pipeline.channel(DIFFERENCES);

    async function emit(outputs: Outputs, outbox: Outbox | undefined): Promise<void> {
      for (const event of outputs) {
        outbox?.putOn(differences, partition, event.type === 'run' ? null : event.account, event);
        if (outbox?.hasFullBatches) await outbox.drain();
      }
    }

    return {
      handle(event, offset, outbox) {
        const outputs = engine.apply(event, offset);
        return outputs && emit(outputs, outbox);
      },
      save: (isForced) => engine.save(isForced),
    };
  },
};

export const lotEngine = serviceOf(lotEngineStage);
