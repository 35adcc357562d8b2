import { createHash } from 'node:crypto';
import { UnavailableError, type WriterName } from '../log/index.js';
import type { Store } from '../store/index.js';
import { Follower } from './follower.js';
import type { Pipeline } from './pipeline.js';
import { indexes } from './read.js';
import { Snapshots } from './snapshots.js';
import type { Stage } from './stage.js';

/**
 * Drops a stage's stores and fills them again from the start up to its checkpoints. It takes none of the stage's
 * writers, so it cannot emit. Resolves to the partitions whose snapshot gives other figures, and is now discarded.
 */
export async function rebuildStores<In>(pipeline: Pipeline, stage: Stage<In>): Promise<WriterName[]> {
  const discarded = [];
  for (const partition of indexes(pipeline.partitions)) {
    const name = { service: stage.name, partition };
    const snapshots = new Snapshots(pipeline, name, stage.storeFormat);
    // Asked in this order, so that a service at work meanwhile cannot put the snapshot past the checkpoint.
    const [snapshot, committed] = [await snapshots.last(), await pipeline.log.checkpoint(name)];
    const slots = await pipeline.storeSlots(stage.name, partition, stage.storeFormat);

    /** Resolves to a hash of the figures. */
    const fill = async (begin: (store: Store) => Promise<void>) => {
      const store = slots.open({ fresh: true });
      try {
        await begin(store);
        await catchUp(pipeline, stage, partition, store, committed);
        const hash = createHash('sha256');
        for (const line of (snapshot && stage.figuresIn?.(pipeline, store)) ?? []) hash.update(`${line}\n`);
        return hash.digest('hex');
      } finally {
        store.close();
      }
    };
    const restored =
      snapshot &&
      (await fill((store) => snapshot.restore(store)).catch((error: unknown) => {
        if (error instanceof UnavailableError) throw error;
        return 'unreadable';
      }));
    const replayed = await fill(() => Promise.resolve());
    if (!snapshot || restored === replayed) continue;
    await snapshots.discard();
    discarded.push(name);
  }
  return discarded;
}

async function catchUp<In>(
  pipeline: Pipeline,
  stage: Stage<In>,
  partition: number,
  store: Store,
  until: number,
) {
  const processor = await stage.open(pipeline, partition, store);
  try {
    await new Follower(pipeline, stage.input, partition, store, processor).catchUp(until);
  } finally {
    await processor.close?.();
  }
}
