import {
  ALL_LEDGERS,
  BOOKS_FORMAT,
  Books,
  ENGINE,
  engineProcessor,
} from '../../packages/books/valuation/index.js';
import { DIFFERENCES, type EngineInput, MOVEMENTS } from '../../packages/streams/events/index.js';
import { type Stage, serviceOf } from '../../packages/streams/pipeline/index.js';

export const lotEngineStage: Stage<EngineInput> = {
  name: ENGINE,
  input: MOVEMENTS,
  output: DIFFERENCES,
  storeFormat: BOOKS_FORMAT,
  isStreamed: (event) => 'isLone' in event && event.isLone,
  closeIn: (event) => (event.type === 'close' ? event.through : null),
  *figuresIn({ base }, store) {
    for (const { account, currency, state } of new Books(store, base).ledgers(ALL_LEDGERS)) {
      yield [
        account,
        currency,
        state.rows.length,
        state.exceptions.length,
        ...Object.values({ ...state.totals }),
      ].join();
      for (const { id, date, amount, baseAmount } of state.lots.forwards())
        yield [id, date, amount, baseAmount].join();
    }
  },
  async open(pipeline, partition, store) {
    const differences = await pipeline.channel(DIFFERENCES);
    return engineProcessor(pipeline, partition, new Books(store, pipeline.base), (event, outbox) =>
      outbox?.putOn(differences, partition, event.type === 'run' ? null : event.account, event),
    );
  },
};

export const lotEngine = serviceOf(lotEngineStage);
