import { LotstreamError, UsageError } from '../../domain/errors/index.js';
import type { RunRequest } from '../../domain/journal/index.js';
import {
  DIFFERENCES,
  ENTRIES,
  type Entry,
  type Input,
  MOVEMENTS,
  PROOFS,
  RUNS,
  type RunOutcome,
  type Topic,
} from '../../streams/events/index.js';
import {
  type Pipeline,
  type Service,
  checkpointsOf,
  endsOf,
  readFetches,
} from '../../streams/pipeline/index.js';
import { type Run, findRun, runOf } from '../queries/index.js';
import { type WaitOptions, catchUp, withServices } from './missing-services.js';
import { type RunOptions, makeRequest } from './request.js';

export type Services = Readonly<Record<'ingestor' | 'lotEngine' | 'journalWriter', Service>>;

export interface ClientOptions extends Pick<WaitOptions, 'timeoutMs' | 'onProgress'> {
  /** The config's settings that decide values. They go ahead of every request. */
  readonly policy?: Input<'policy'> | undefined;
}

export interface RunResult extends Run {
  /** Those due (proof) or posted (final). */
  readEntries(): Promise<Entry[]>;
}

/** The ledgers are no longer as the proof showed them. Nothing was posted. */
export class StaleProofError extends UsageError {}

/** Asks the services for things, and runs in this process those that no other runs. */
export class Client {
  private readonly waitOptions: WaitOptions;

  constructor(
    readonly pipeline: Pipeline,
    private readonly services: Services,
    private readonly options: ClientOptions,
  ) {
    this.waitOptions = { ...options, diagnose: (service, signal) => this.diagnose(service, signal) };
  }

  /** Puts marks on every partition of the engine's input, all or none. */
  async send(...marks: readonly Input<'refresh' | 'rebuild' | 'run'>[]): Promise<void> {
    const { policy } = this.options;
    if (!policy && marks.length === 0) return;
    const movements = await this.pipeline.channel(MOVEMENTS);
    await this.pipeline.publish((outbox) => {
      for (const mark of policy ? [policy, ...marks] : marks)
        outbox.mark(movements, mark.type === 'refresh' ? { ...mark, keeps: mark.keeps ?? 'nothing' } : mark);
    });
  }

  /** Waits until all that the log holds now has been valued. It never sets the journal writer to work. */
  async waitUntilValued(): Promise<void> {
    const { ingestor, lotEngine } = this.services;
    for (const service of [ingestor, lotEngine]) await catchUp(this.pipeline, service, this.waitOptions);
  }

  async run(options: RunOptions, refresh?: Input<'refresh'>): Promise<RunResult> {
    const { pipeline, services } = this;
    const request = makeRequest(options, pipeline.now());
    const topic = request.mode === 'final' ? ENTRIES : PROOFS;
    await catchUp(pipeline, services.ingestor, this.waitOptions);
    const [runsFrom, entriesFrom] = await Promise.all([
      endsOf(pipeline.log, RUNS.name),
      endsOf(pipeline.log, topic.name),
    ]);
    await this.send(...(refresh ? [refresh] : []), { type: 'run', request });

    const consequence =
      request.mode === 'final'
        ? `Run ${request.runId} stays in the log, and posts once the services go on.`
        : '';
    const [first, ...others] = await withServices(
      pipeline,
      [services.lotEngine, services.journalWriter],
      { ...this.waitOptions, consequence },
      (signal) =>
        Promise.all(runsFrom.map((from, partition) => this.outcomeOf(request, partition, from, signal))),
    ).catch((error: unknown) => {
      if (error instanceof LotstreamError && !error.message.includes(consequence))
        error.message += ` ${consequence}`;
      throw error;
    });
    if (!first) throw new LotstreamError(`${RUNS.name} has no partitions.`);
    const run = runOf(first, [first, ...others]);
    const read = (outcome: RunOutcome) => this.entriesOf(topic, outcome, entriesFrom[outcome.partition] ?? 0);
    return { ...run, readEntries: async () => (await Promise.all(run.outcomes.map(read))).flat() };
  }

  /**
   * Posts exactly what a proof showed, or refuses. A second proof shows that nothing has changed, and the final
   * run is tied to that one, so whatever arrives between the two is left for the next run.
   */
  async post(proofId: string, given: Pick<RunOptions, 'requestedBy' | 'cashAccounts'>): Promise<RunResult> {
    const reviewed = await findRun(this.pipeline, proofId);
    if (reviewed.request.mode !== 'proof') throw new UsageError(`Run ${proofId} is not a proof.`);
    const options = { ...reviewed.request, runId: undefined, ...given };
    makeRequest({ ...options, mode: 'final' }, this.pipeline.now());
    const again = await this.run({ ...options, proofId });
    const stale = (what: string) =>
      new StaleProofError(
        `${what} since proof ${proofId}. Nothing was posted: run the proof again and review it.`,
      );
    if (again.outcomes.some(({ fingerprint }, p) => fingerprint !== reviewed.outcomes[p]?.fingerprint)) {
      throw stale('The ledgers or the entries due have changed');
    }
    const posted = await this.run({ ...options, mode: 'final', proofId: again.request.runId });
    if (posted.status === 'stale') throw stale('Another final run has come');
    return posted;
  }

  private async outcomeOf({ runId }: RunRequest, partition: number, from: number, signal: AbortSignal) {
    for await (const { deliveries } of readFetches(this.pipeline.log, RUNS, partition, {
      from,
      follow: true,
      signal,
    })) {
      for (const { event } of deliveries) if (event.runId === runId) return event;
    }
    throw new LotstreamError(`Stopped waiting for run ${runId}.`);
  }

  private async entriesOf(topic: Topic<Entry>, outcome: RunOutcome, from: number): Promise<Entry[]> {
    const entries: Entry[] = [];
    if (outcome.entries === 0) return entries;
    for await (const { deliveries } of readFetches(this.pipeline.log, topic, outcome.partition, {
      from,
      follow: true,
    })) {
      for (const { event } of deliveries) if (event.runId === outcome.runId) entries.push(event);
      if (entries.length === outcome.entries) break;
    }
    return entries;
  }

  /** Reads a stalled service's next event, and its input's start. If one of those halted it, this throws the same error. */
  private async diagnose(service: Service, signal: AbortSignal): Promise<void> {
    const topic = [MOVEMENTS, DIFFERENCES].find(({ name }) => name === service.input) as
      Topic<unknown> | undefined;
    if (!topic) return;
    for (const [partition, checkpoint] of (await checkpointsOf(this.pipeline, service)).entries()) {
      for (const from of [checkpoint, 0]) {
        for await (const { deliveries } of readFetches(this.pipeline.log, topic, partition, {
          from,
          signal,
        })) {
          Array.from(deliveries);
          break;
        }
      }
    }
  }
}
