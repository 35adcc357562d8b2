import { existsSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import type { IngestSettings } from '../../services/ingestor/settings.js';
import { upgradeLog } from '../../services/ingestor/upgrade.js';
import type { Actor, Client, Services } from '../books/commands/index.js';
import type { ReconcileOptions } from '../books/queries/reconcile.js';
import { UsageError, messageOf } from '../domain/errors/index.js';
import { type Assumptions, DEFAULT_ASSUMPTIONS } from '../domain/movements/index.js';
import type { Author } from '../streams/events/index.js';
import { type Address, type Log, connect } from '../streams/log/index.js';
import { type Logger, Pipeline, type PipelineOptions } from '../streams/pipeline/index.js';
import type { Config } from './config.js';
import { disablePretenuring } from './heap.js';
import type { CommonFlags, ReconcileFlags, TableFlags } from './options.js';
import { plainLogger, progress } from './output.js';
import { givenSettings } from './settings.js';
import { tableSettings } from './table-settings.js';

const DEFAULT_CONFIG = 'lotstream.config.json';

/** A broker that restarts is back within this; a full disk does not mend itself. */
const KAFKA_PATIENCE_MS = 30_000;

export async function loadConfig({ config }: CommonFlags): Promise<Config> {
  if (config === undefined && !existsSync(DEFAULT_CONFIG)) return {};
  const path = config ?? DEFAULT_CONFIG;
  let text;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new UsageError(`Cannot read the config: ${messageOf(error)}`);
  }
  return (await import('./config.js')).parseConfig(text, path);
}

/** One command's settings and its connection to the log. Flags, with the environment in them, beat the config. */
export class Session {
  readonly address: Address;
  logger: Logger = plainLogger;
  private log: Log | undefined;
  /** `gact.*` and `ft90.*`: the config's, and the log's where it has none. */
  private assumptions: Assumptions;

  constructor(
    private readonly flags: CommonFlags & TableFlags & ReconcileFlags & { readonly reason?: string },
    readonly config: Config,
  ) {
    this.assumptions = withConfig(DEFAULT_ASSUMPTIONS, config);
    this.address = {
      data: flags.data ?? config.data ?? '.lotstream',
      brokers: flags.brokers ?? config.brokers,
      registry: flags.registry ?? config.registry,
      topicPrefix: flags.topicPrefix ?? config.topicPrefix,
      replicationFactor: config.replicationFactor,
      kafka: config.kafka,
    };
  }

  async connect(): Promise<Log> {
    this.log ??= await connect(this.address, this.logger);
    disablePretenuring();
    return this.log;
  }

  /** Sets the log up if it is new. */
  async open(): Promise<Pipeline> {
    return this.upgraded(await Pipeline.open(await this.pipelineOptions()));
  }

  /**
   * Nothing, with a word to the user, if no log has been written there. A log of earlier rules is upgraded, unless
   * the command needs no values and takes it as it is.
   */
  async find({ asItIs = false } = {}): Promise<Pipeline | undefined> {
    const { brokers, data, topicPrefix } = this.address;
    const pipeline =
      brokers || existsSync(join(data, 'log.db'))
        ? await Pipeline.find(await this.pipelineOptions())
        : undefined;
    const where = brokers ? `on these brokers${topicPrefix ? ` under "${topicPrefix}"` : ''}` : `in ${data}`;
    if (!pipeline) this.logger.warn({}, `There is no log ${where} yet. "lotstream run FILE" starts one.`);
    return pipeline && !asItIs ? this.upgraded(pipeline) : pipeline;
  }

  /** For a command that makes no sense without a log. */
  async existing(options?: { asItIs: boolean }): Promise<Pipeline> {
    const pipeline = await this.find(options);
    if (!pipeline) throw new UsageError('Nothing was done.');
    return pipeline;
  }

  async services(): Promise<Services> {
    const [{ rawTopicIngestor }, { lotEngine }, { journalWriter }] = await Promise.all([
      import('../../services/ingestor/raw-topic.js'),
      import('../../services/lot-engine/index.js'),
      import('../../services/journal-writer/index.js'),
    ]);
    return { ingestor: rawTopicIngestor(this.ingestSettings), lotEngine, journalWriter };
  }

  async client(pipeline: Pipeline): Promise<Client> {
    const { Client } = await import('../books/commands/index.js');
    const { assumptionsInForce } = await import('../books/queries/index.js');
    this.assumptions = withConfig(await assumptionsInForce(pipeline.log), this.config);
    return new Client(pipeline, await this.services(), {
      ...givenSettings(this.config),
      actor: this.actor,
      closedThrough: this.config.closedThrough,
      onSettingChanged: (notice) => this.logger.warn({}, notice),
      timeoutMs: 1000 * (this.flags.timeout ?? 300),
      onProgress: (service, done, total) =>
        progress.show(`${service}: ${Math.floor((100 * done) / total)}% of its input read`),
    });
  }

  /** For a command that goes on reading input: once its own settings are sent, the log's are followed. */
  async followSettings(pipeline: Pipeline, signal: AbortSignal): Promise<void> {
    const { followAssumptions } = await import('../books/queries/index.js');
    await followAssumptions(pipeline, signal, (assumptions) => (this.assumptions = assumptions));
  }

  /** Ask for the client first, which reads the settings in force. */
  get ingestSettings(): IngestSettings {
    const assumptions = () => this.assumptions;
    const { places, limits } = this.config;
    return {
      get assumptions() {
        return assumptions();
      },
      tables: tableSettings(this.config, this.flags),
      places,
      limits,
    };
  }

  get reconcileOptions(): ReconcileOptions {
    const { reconcile, gact } = this.config;
    return { ...reconcile, tolerance: this.flags.tolerance ?? reconcile?.tolerance, basis: gact?.date };
  }

  get actor(): Actor {
    return { by: this.user, reason: this.flags.reason };
  }

  get author(): Author {
    return { by: this.user, at: new Date().toISOString(), reason: this.flags.reason ?? null };
  }

  get user(): string {
    try {
      return userInfo().username;
    } catch {
      return `uid ${process.getuid?.() ?? 'unknown'}`; // A container's user often has no name.
    }
  }

  async close(): Promise<void> {
    await this.log?.close();
  }

  private async upgraded(pipeline: Pipeline): Promise<Pipeline> {
    await upgradeLog(pipeline, this.ingestSettings, { ...this.author, reason: null });
    return pipeline;
  }

  private async pipelineOptions(): Promise<PipelineOptions> {
    const { address, flags, config, logger } = this;
    return {
      log: await this.connect(),
      dataDir: address.data,
      logger,
      baseCurrency: flags.baseCurrency ?? config.baseCurrency,
      partitions: flags.partitions ?? config.partitions ?? (address.brokers ? 4 : 1),
      patienceMs: address.brokers ? KAFKA_PATIENCE_MS : 0,
    };
  }
}

function withConfig({ gact, ft90 }: Assumptions, config: Config): Assumptions {
  return { gact: { ...gact, ...config.gact }, ft90: { ...ft90, ...config.ft90 } };
}
