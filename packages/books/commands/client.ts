import type { IsoDate } from '../../domain/calendar/index.js';
import { LotstreamError } from '../../domain/errors/index.js';
import type { RunRequest } from '../../domain/journal/index.js';
import {
  type Audited,
  DIFFERENCES,
  ENTRIES,
  type EngineInput,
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
import { type Run, runOf } from '../queries/index.js';
import { type Requested, decide, reopen, setFourEyes } from './approvals.js';
import { type CloseOptions, type Closed, close } from './close.js';
import { type WaitOptions, catchUp, withServices } from './missing-services.js';
import { post, reverse } from './post.js';
import { type Actor, UNKNOWN, authorOf, recording } from './recording.js';
import { type Refresh, describeRefresh } from './refresh.js';
import { type RunOptions, makeRequest } from './request.js';
import { type GivenSettings, publishSettings } from './settings.js';

export type Services = Readonly<Record<'ingestor' | 'lotEngine' | 'journalWriter', Service>>;

/** Its settings go into the log once, ahead of the first request. From then on the log's hold. */
export interface ClientOptions extends GivenSettings, Pick<WaitOptions, 'timeoutMs' | 'onProgress'> {
  /** Who brings the settings, and acts where nobody else is named. */
  readonly actor?: Actor | undefined;
  /** The config's, which adds to the close when a proof is posted or a run reversed. */
  readonly closedThrough?: IsoDate | undefined;
  readonly onSettingChanged?: ((notice: string) => void) | undefined;
}

export interface RunResult extends Run {
  /** The one that came with it. */
  readonly refresh: Refresh | undefined;
  /** Those due (proof) or posted (final). */
  readEntries(): Promise<Entry[]>;
}

/** Asks the services for things, and runs in this process those that no other runs. */
export class Client {
  readonly closedThrough: IsoDate | null;
  private readonly actor: Actor;
  private readonly waitOptions: WaitOptions;
  private hasSentSettings = false;

  constructor(
    readonly pipeline: Pipeline,
    private readonly services: Services,
    private readonly options: ClientOptions,
  ) {
    this.closedThrough = options.closedThrough ?? null;
    this.actor = options.actor ?? UNKNOWN;
    this.waitOptions = { ...options, diagnose: (service, signal) => this.diagnose(service, signal) };
  }

  /**
   * Publishes the settings if that is still to do, and then puts marks on every partition of the engine's input, all
   * or none. Returns the changes to the settings, in words.
   */
  async send(...marks: readonly EngineInput[]): Promise<string[]> {
    const { pipeline, options } = this;
    const changes = this.hasSentSettings ? [] : await publishSettings(pipeline, options, this.actor);
    this.hasSentSettings = true;
    for (const change of changes) options.onSettingChanged?.(change);
    if (marks.length > 0) {
      const movements = await pipeline.channel(MOVEMENTS);
      await pipeline.publish((outbox) => marks.forEach((mark) => outbox.mark(movements, mark)));
    }
    return changes;
  }

  /** Sends marks together with a line for the audit trail. */
  async record(deed: Omit<Audited<'action'>, 'type'>, ...marks: readonly EngineInput[]): Promise<void> {
    await this.send();
    await recording(this.pipeline, (record) => {
      marks.forEach((mark) => record.mark(mark));
      record.audit({ type: 'action', ...deed });
    });
  }

  /** Waits until all that the log holds now has been valued. It never sets the journal writer to work. */
  async waitUntilValued(): Promise<void> {
    const { ingestor, lotEngine } = this.services;
    for (const service of [ingestor, lotEngine]) await catchUp(this.pipeline, service, this.waitOptions);
  }

  async refresh(mark: Input<'refresh'>, actor = this.actor): Promise<Refresh> {
    const refresh = await this.describe(mark);
    await this.record(this.deedOf(refresh, actor), mark);
    return refresh;
  }

  /** A run that the writer refuses comes back with its `refusal`. */
  async run(options: RunOptions, refreshMark?: Input<'refresh'>): Promise<RunResult> {
    const { pipeline, services } = this;
    const refresh = refreshMark && (await this.describe(refreshMark));
    const changes = [...(options.changes ?? []), ...(refresh?.changes ?? [])];
    const request = makeRequest({ ...options, changes }, pipeline.now());
    const topic = request.mode === 'final' ? ENTRIES : PROOFS;
    await catchUp(pipeline, services.ingestor, this.waitOptions);
    const [runsFrom, entriesFrom] = await Promise.all([
      endsOf(pipeline.log, RUNS.name),
      endsOf(pipeline.log, topic.name),
    ]);
    const mark = { type: 'run', request } as const;
    const requester = { by: request.requestedBy, reason: request.reason };
    await (refresh ? this.record(this.deedOf(refresh, requester), refresh.mark, mark) : this.send(mark));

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
    return { ...run, refresh, readEntries: async () => (await Promise.all(run.outcomes.map(read))).flat() };
  }

  /** Posts exactly what a proof showed, be it of a run, a revaluation or a reversal, or throws. */
  post(proofId: string, actor = this.actor): Promise<RunResult> {
    return post<RunResult>(this, proofId, actor);
  }

  reverse(runId: string, actor: Actor, mode: RunRequest['mode']): Promise<RunResult> {
    return reverse<RunResult>(this, runId, actor, mode);
  }

  close(options: CloseOptions, actor = this.actor): Promise<Closed> {
    return close(this.pipeline, (check) => this.run(check), options, actor);
  }

  reopen(from: IsoDate, actor: Actor): Promise<Requested> {
    return reopen(this.pipeline, from, actor);
  }

  setFourEyes(isOn: boolean, actor = this.actor): Promise<Requested> {
    return setFourEyes(this.pipeline, isOn, actor);
  }

  /** `id` is a proof's, or that of a request to reopen or to turn four eyes off. */
  approve(id: string, actor: Actor): Promise<void> {
    return decide(this.pipeline, id, true, actor);
  }

  reject(id: string, actor: Actor): Promise<void> {
    return decide(this.pipeline, id, false, actor);
  }

  /** The engine goes first, so that the options in force are read from its store and nothing is valued twice. */
  private async describe(mark: Input<'refresh'>): Promise<Refresh> {
    await this.waitUntilValued();
    return describeRefresh(this.pipeline, mark);
  }

  private deedOf({ mark, description, changes }: Refresh, actor: Actor) {
    const detail = [description, ...changes].join(' ');
    return { action: 'refresh', subject: mark.account, detail, author: authorOf(actor, this.pipeline.now()) };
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
