import { LotstreamError } from '../../domain/errors/index.js';
import {
  type Pipeline,
  type Service,
  checkpointsOf,
  endsOf,
  host,
  progressOf,
  rest,
  within,
} from '../../streams/pipeline/index.js';

export interface WaitOptions {
  /** How long services in other processes may stand still before we give up on them. */
  readonly timeoutMs: number;
  /** Called now and then with how much input a service has read, and how much there is. */
  readonly onProgress?: ((service: string, done: number, total: number) => void) | undefined;
  /** Throws if it can tell why a service stands still. The signal ends a read that waits for an open transaction. */
  readonly diagnose?: (service: Service, signal: AbortSignal) => Promise<void>;
  /** What the user should know if we give up. */
  readonly consequence?: string;
}

const POLL_MS = 250;
const DIAGNOSE_AFTER_MS = 5_000;

/** Waits for `task`, and meanwhile runs those of the services that no other process does. */
export async function withServices<T>(
  pipeline: Pipeline,
  services: readonly Service[],
  waitOptions: WaitOptions,
  task: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const stop = new AbortController();
  const { signal } = stop;
  const hosted = new Map<Service, Promise<void>>();
  const failures: unknown[] = [];
  const fail = (error: unknown) => {
    failures.push(error);
    stop.abort();
  };

  // Apart from `watch`, whose reads may wait for a dead owner's transaction until the service that we start ends it.
  async function startMissingServices(): Promise<void> {
    while (!signal.aborted && hosted.size < services.length) {
      for (const service of services) {
        if (hosted.has(service) || (await pipeline.log.isServed(service.name))) continue;
        hosted.set(service, host(pipeline, service, { signal, isServer: false }).catch(fail));
      }
      await rest(POLL_MS, signal);
    }
  }

  async function watch(): Promise<void> {
    let [lastSeen, movedAt, isDiagnosed] = ['', performance.now(), false];
    while (!signal.aborted) {
      await rest(POLL_MS, signal);
      if (stop.signal.aborted) return;
      const places = await Promise.all(services.map((service) => progressOf(pipeline, service)));
      const behind = places.find(({ done, total }) => done < total);
      if (behind) waitOptions.onProgress?.(behind.service.name, behind.done, behind.total);
      const seen = places.map(({ done }) => done).join();
      if (seen !== lastSeen || !behind || hosted.has(behind.service)) {
        [lastSeen, movedAt, isDiagnosed] = [seen, performance.now(), false];
      } else if (performance.now() - movedAt > waitOptions.timeoutMs) {
        throw new LotstreamError(
          `The ${behind.service.name} is running elsewhere, but has not moved for ${waitOptions.timeoutMs / 1000} s. ` +
            `See its log, or allow it longer with --timeout. ${waitOptions.consequence ?? ''}`.trimEnd(),
        );
      } else if (!isDiagnosed && performance.now() - movedAt > DIAGNOSE_AFTER_MS) {
        const limit = AbortSignal.timeout(DIAGNOSE_AFTER_MS);
        await waitOptions.diagnose?.(behind.service, AbortSignal.any([signal, limit]));
        isDiagnosed = !limit.aborted;
      }
    }
  }

  const watching = Promise.all([startMissingServices().catch(fail), watch().catch(fail)]);
  try {
    const result = await task(signal);
    if (failures.length > 0) throw failures[0];
    return result;
  } catch (error) {
    throw failures[0] ?? error;
  } finally {
    stop.abort();
    await watching;
    await Promise.all(hosted.values());
  }
}

/** Waits until a service has read all that its input holds now. */
export async function catchUp(pipeline: Pipeline, service: Service, waitOptions: WaitOptions): Promise<void> {
  const ends = await endsOf(pipeline.log, service.input);
  const isThere = async () =>
    (await checkpointsOf(pipeline, service)).every((done, p) => done >= (ends[p] ?? 0));
  if (ends.every((end) => end === 0) || (await within(POLL_MS, isThere()))) return;
  await withServices(pipeline, [service], waitOptions, async (signal) => {
    while (!signal.aborted && !(await isThere())) await rest(20, signal);
  });
}
