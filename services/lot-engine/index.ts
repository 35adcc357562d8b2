import { Books } from '../../packages/books/books.js';
import { Engine } from '../../packages/books/engine.js';
import { BOOKS_FORMAT } from '../../packages/books/layout.js';
import { drive } from '../../packages/books/outputs.js';
import { ENGINE } from '../../packages/books/replica.js';
import { DIFFERENCES, type EngineOutput } from '../../packages/events/differences.js';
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

    function emit(event: EngineOutput, outbox: Outbox | undefined): Promise<void> | undefined {
      outbox?.putOn(differences, partition, event.type === 'run' ? null : event.account, event);
      return outbox?.hasFullBatches ? outbox.drain() : undefined;
    }

    return {
      handle(event, offset, outbox) {
        const outputs = engine.apply(event, offset);
        return outputs && drive(outputs, (output) => emit(output, outbox));
      },
      save: (isForced) => engine.save(isForced),
    };
  },
};

export const lotEngine = serviceOf(lotEngineStage);
