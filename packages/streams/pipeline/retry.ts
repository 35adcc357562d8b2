import { setTimeout as sleep } from 'node:timers/promises';
import { FencedError, LONGEST_TRANSACTION_MS, UnavailableError } from '../log/index.js';

export interface Patience {
  /** How long the log may stay out of reach before we give up. */
  readonly ms: number;
  readonly signal?: AbortSignal;
  readonly onRetry?: (error: UnavailableError) => void;
}

/** Tries again after errors that a new writer can cure. `attempt` must find out for itself what was committed. */
export async function retrying<T>(patience: Patience, attempt: () => Promise<T>): Promise<T> {
  let [failures, waited] = [0, 0];
  for (;;) {
    const startedAt = performance.now();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof UnavailableError) || patience.signal?.aborted) throw error;
      const isFenced = error instanceof FencedError;
      const lasted = performance.now() - startedAt;
      if (!isFenced && waited >= patience.ms) throw error;
      patience.onRetry?.(error);
      if (lasted > (isFenced ? 2 * LONGEST_TRANSACTION_MS : 60_000)) failures = 0;
      // Two writers of one name fence each other, until one of them stays away for as long as the other needs.
      const pause = Math.min(100 * 2 ** failures++, isFenced ? 120_000 : 3_000) * (0.5 + Math.random());
      waited += isFenced ? 0 : pause + Math.min(lasted, 15_000);
      await rest(pause, patience.signal);
      if (patience.signal?.aborted) throw error;
    }
  }
}

/** Sleeps, but no longer than until `signal` aborts. */
export async function rest(ms: number, signal: AbortSignal | undefined): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

export async function untilAborted(signal: AbortSignal): Promise<void> {
  while (!signal.aborted) await rest(3_600_000, signal);
}

/** What `work` gives, or nothing if it takes longer. It then goes on unattended. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const done = new AbortController();
  try {
    return await Promise.race([work, rest(ms, done.signal).then(() => undefined)]);
  } finally {
    done.abort();
  }
}
