import { BOOKS_FORMAT, Books, ENGINE, Engine, drive } from '../../packages/books/valuation/index.js';
import {
  DIFFERENCES,
  type EngineInput,
  type EngineOutput,
  MOVEMENTS,
} from '../../packages/streams/events/index.js';
import { type Outbox, type Stage, serviceOf } from '../../packages/streams/pipeline/index.js';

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
