import { HaltError } from '../../domain/errors/index.js';
import { FencedError, LONGEST_TRANSACTION_MS, UnavailableError, UnknownSchemaError } from '../log/index.js';
import type { Pipeline } from './pipeline.js';
import { rest, retrying, untilAborted } from './retry.js';

/** How soon a partition that has halted at an unknown schema id asks the registry again. */
const RECHECK_MS = 10_000;

/** One stretch of work on a partition: until `signal` aborts, or up to an offset. */
export interface Assignment {
  readonly signal?: AbortSignal;
  readonly until?: number;
  /** How long one transaction may take. */
  readonly timeoutMs?: number;
  readonly isServer?: boolean;
  /** Called when recovery is over and new input is being read. */
  readonly onReady?: () => void;
}

export interface Service {
  readonly name: string;
  readonly input: string;
  /** Starts from what the log holds, so it can be called again after any failure. */
  work(pipeline: Pipeline, partition: number, assignment: Assignment): Promise<void>;
}

export type PartitionState = 'recovering' | 'ready' | 'retrying' | 'halted' | 'released';

export interface Hosting {
  readonly signal: AbortSignal;
  /** A server waits out any outage, and keeps its other partitions going when one halts. A command gives up. */
  readonly isServer: boolean;
  readonly onState?: (service: string, partition: number, state: PartitionState, error?: Error) => void;
}

/** Runs this process's share of a service until `signal` aborts. */
export async function host(pipeline: Pipeline, service: Service, hosting: Hosting): Promise<void> {
  const { log, logger } = pipeline;
  const ms = hosting.isServer ? Infinity : pipeline.patienceMs;

  async function workOn(partition: number, signal: AbortSignal): Promise<void> {
    const fields = { service: service.name, partition };
    const enter = (state: PartitionState, error?: Error) =>
      hosting.onState?.(service.name, partition, state, error);
    let timeoutMs = 60_000;
    const onRetry = (error: Error) => {
      // A file is applied in one transaction, and one that has timed out looks fenced.
      if (error instanceof FencedError) timeoutMs = Math.min(2 * timeoutMs, LONGEST_TRANSACTION_MS);
      logger.warn(fields, `${error.message} Trying again.`);
      enter('retrying', error);
    };
    const onReady = () => {
      logger.info(fields, 'partition ready');
      enter('ready');
    };
    const work = () =>
      service.work(pipeline, partition, { signal, timeoutMs, onReady, isServer: hosting.isServer });
    try {
      enter('recovering');
      while (!signal.aborted) {
        try {
          await retrying({ ms, signal, onRetry }, work);
          return;
        } catch (error) {
          if (!(error instanceof HaltError && hosting.isServer)) throw error;
          logger.error(fields, error.message);
          enter('halted', error);
          await (error.cause instanceof UnknownSchemaError
            ? untilKnown(error.cause.id, signal)
            : untilAborted(signal));
        }
      }
    } catch (error) {
      if (!(error instanceof UnavailableError && signal.aborted)) throw error;
    } finally {
      enter('released');
    }
  }

  async function untilKnown(schemaId: number, signal: AbortSignal): Promise<void> {
    do await rest(RECHECK_MS, signal);
    while (!signal.aborted && !(await log.registry.schema(schemaId).catch(() => undefined)));
  }

  await pipeline.prepareToWrite();
  const { signal } = hosting;
  const onRetry = (error: Error) => logger.warn({ service: service.name }, `${error.message} Trying again.`);
  try {
    await retrying({ ms: hosting.isServer ? ms : 0, signal, onRetry }, () =>
      log.own(service.name, service.input, workOn, signal),
    );
  } catch (error) {
    if (!(error instanceof UnavailableError && signal.aborted)) throw error;
  }
}
