import { type EngineInput, type EngineOutput, MOVEMENTS } from '../../streams/events/index.js';
import {
  Follower,
  type Pipeline,
  Snapshots,
  agreesWithLog,
  nextOffsetOf,
} from '../../streams/pipeline/index.js';
import { DamagedStoreError, type Store } from '../../streams/store/index.js';
import { Books } from './books.js';
import { BOOKS_FORMAT } from './layout.js';
import { engineProcessor } from './processor.js';

export const ENGINE = 'lot-engine';
export const READER = 'reader';

/** Keeps books as the engine does, for a reader: nothing reaches the log. */
export function followBooks(
  pipeline: Pipeline,
  partition: number,
  books: Books,
  onOutput?: (event: EngineOutput) => void,
): Follower<EngineInput> {
  const processor = engineProcessor(pipeline, partition, books, (event) => onOutput?.(event));
  return new Follower(pipeline, MOVEMENTS, partition, books.store, processor);
}

/**
 * One partition's books as they stood with every event below `offset` applied. The engine's store is used if it
 * is on this machine and says just that; otherwise the reader brings a store of its own up to there.
 * The caller closes the store.
 */
export async function booksAt(
  pipeline: Pipeline,
  partition: number,
  offset: number,
  { orLater = false } = {},
): Promise<Books> {
  const isUsable = (store: Store) =>
    (orLater || new Books(store, pipeline.base).changedAt < offset) &&
    agreesWithLog(pipeline, MOVEMENTS.name, partition, store);

  for (const store of (await pipeline.storeSlots(ENGINE, partition, BOOKS_FORMAT)).snapshots()) {
    try {
      if (nextOffsetOf(store) >= offset && (await isUsable(store))) return new Books(store, pipeline.base);
    } catch (error) {
      if (!(error instanceof DamagedStoreError)) throw error;
    }
    store.close();
  }

  const slots = await pipeline.storeSlots(READER, partition, BOOKS_FORMAT);
  const snapshots = new Snapshots(pipeline, { service: ENGINE, partition }, BOOKS_FORMAT);
  for (let fresh = false; ; fresh = true) {
    const store: Store = fresh ? slots.open({ fresh }) : await snapshots.open(slots);
    try {
      if (fresh || (await isUsable(store))) {
        const books = new Books(store, pipeline.base);
        if (nextOffsetOf(store) < offset) await followBooks(pipeline, partition, books).catchUp(offset);
        return books;
      }
    } catch (error) {
      store.close();
      if (fresh || !(error instanceof DamagedStoreError)) throw error;
    }
    store.close();
  }
}
