import * as a from '../../../streams/avro/index.js';
import type { Processor } from '../../../streams/pipeline/index.js';
import type { Store } from '../../../streams/store/index.js';

const LATEST = 'latest/';

/** The latest event under each id, for the small topics. */
export class LatestIndex<T> implements Processor<T> {
  private readonly type;

  constructor(
    private readonly store: Store,
    avro: a.Avro<T>,
    private readonly idOf: (event: T) => string,
  ) {
    this.type = a.record('Latest', '', { offset: a.long, event: avro }) as a.Avro<{
      offset: number;
      event: T;
    }>;
  }

  handle(event: T, offset: number): undefined {
    this.store.put(LATEST + this.idOf(event), this.type, { offset, event });
  }

  save(): boolean {
    return true;
  }

  get(id: string): T | undefined {
    return this.store.get(LATEST + id, this.type)?.event;
  }

  newestFirst(): T[] {
    const all = Array.from(this.store.scan(LATEST, this.type), ([, value]) => value);
    return all.sort((x, y) => y.offset - x.offset).map(({ event }) => event);
  }
}
