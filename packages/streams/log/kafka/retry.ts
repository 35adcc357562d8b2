import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_PAUSE_MS = 250;

/**
 * Tries until it succeeds, fails for good, or has been failing for `patienceMs`. The first pauses are short
 * because a transaction that follows another at once is often told to wait a millisecond.
 */
export async function retry<T>(
  attempt: () => Promise<T>,
  isPassing: (error: unknown) => boolean,
  patienceMs: number,
): Promise<T> {
  const started = performance.now();
  for (let pauseMs = 1; ; pauseMs = Math.min(1.5 * pauseMs, LONGEST_PAUSE_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isPassing(error) || performance.now() - started >= patienceMs) throw error;
    }
    await sleep(pauseMs);
  }
}

/** Sleeps, but no longer than until `signal` aborts. */
export const pause = (ms: number, signal: AbortSignal): Promise<void> =>
  sleep(ms, undefined, { signal }).catch(() => undefined);
