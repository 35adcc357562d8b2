import type { FastifyInstance } from 'fastify';
import { messageOf } from '../domain/errors/index.js';
import { MOVEMENTS } from '../streams/events/index.js';
import {
  type Hosting,
  type PartitionState,
  type Pipeline,
  type Service,
  within,
} from '../streams/pipeline/index.js';
import { Metrics, PROBE_MS } from './metrics.js';

/** With the probe before it, this stays within the six seconds that deploy/ gives a readiness check. */
const CHECK_MS = 1_500;

/** Health, readiness and metrics of one `serve` process. They tell states and counts, never figures or names. */
export class Monitor {
  private readonly states = new Map<
    string,
    { service: string; partition: number; state: PartitionState; reason: string | undefined }
  >();

  /** @param services All of them, since lag is a fact of the log and not of this process. */
  constructor(
    private readonly pipeline: Pipeline,
    private readonly services: readonly Service[],
  ) {}

  readonly onState: NonNullable<Hosting['onState']> = (service, partition, state, error) => {
    if (state === 'released') this.states.delete(`${service}/${partition}`);
    else this.states.set(`${service}/${partition}`, { service, partition, state, reason: error?.message });
  };

  addRoutes(app: FastifyInstance): void {
    const metrics = new Metrics(this.pipeline, this.services, () => [...this.states.values()]);
    // A halted partition leaves the process alive: a restart would not mend it, and the others are at work.
    app.get('/healthz', () => ({ status: 'alive' }));
    app.get('/readyz', async (_, reply) => {
      const partitions = [...this.states.values()];
      const isReachable = await this.isLogReachable();
      const reason = isReachable ? await this.logProblem() : undefined;
      const isReady = isReachable && !reason && partitions.every(({ state }) => state === 'ready');
      const status = isReady ? 'ready' : isReachable ? 'not ready' : 'log unreachable';
      return reply.code(isReady ? 200 : 503).send({ status, reason, partitions });
    });
    app.get('/metrics', async (_, reply) =>
      reply.type(metrics.contentType).send(await metrics.text(await this.isLogReachable())),
    );
  }

  /** A changed topic or a hanging transaction, which an idle service would not run into. */
  private async logProblem(): Promise<string | undefined> {
    const { safeguards } = this.pipeline.log;
    return (
      safeguards &&
      within(
        CHECK_MS,
        safeguards.check().then(() => undefined, messageOf),
      )
    );
  }

  private async isLogReachable(): Promise<boolean> {
    return within(PROBE_MS, this.pipeline.log.bounds(MOVEMENTS.name, 0)).then(Boolean, () => false);
  }
}
