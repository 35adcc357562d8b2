import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EngineOutput } from '../../streams/events/index.js';

/** The work is done as these are read. Where one is undefined, there is only a chance to pause. */
export type Outputs = Iterable<EngineOutput | undefined>;

const SLICE_MS = 100;

/** Reads outputs to their end. A large file takes a while, and heartbeats and probes must be answered meanwhile. */
export async function drive(
  outputs: Outputs,
  each: (event: EngineOutput) => Promise<void> | undefined,
): Promise<void> {
  let pausedAt = performance.now();
  for (const event of outputs) {
    if (event) {
      const pending = each(event);
      if (pending) await pending;
    } else if (performance.now() - pausedAt > SLICE_MS) {
      await nextTurn();
      pausedAt = performance.now();
    }
  }
}
