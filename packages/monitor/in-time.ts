import { rest } from '../pipeline/index.js';

/** Two of these fit in the ten seconds that Prometheus allows a scrape. */
const PROBE_MS = 4_000;

/** Whether the work succeeds soon enough for a probe. If it does not, it goes on unattended. */
export async function inTime(work: Promise<unknown>): Promise<boolean> {
  const done = new AbortController();
  try {
    return await Promise.race([work.then(() => true), rest(PROBE_MS, done.signal).then(() => false)]);
  } catch {
    return false;
  } finally {
    done.abort();
  }
}
