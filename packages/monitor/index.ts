import type { FastifyInstance } from 'fastify';
import type { Hosting, PartitionState, Pipeline, Service } from '../pipeline/index.js';
import { rest } from '../pipeline/retry.js';
import { Metrics } from './metrics.js';

const PROBE_MS = 3_000;

/** Health, readiness and metrics of one `serve` process. They tell states and counts, never figures or names. */
export class Monitor {
  private readonly states = new Map<string, { service: string; partition: number; state: PartitionState }>();

  /** @param services All of them, since lag is a fact of the log and not of this process. */
  constructor(
    private readonly pipeline: Pipeline,
    private readonly services: readonly Service[],
  ) {}

  readonly onState: NonNullable<Hosting['onState']> = (service, partition, state) => {
    if (state === 'released') this.states.delete(`${service}/${partition}`);
    else this.states.set(`${service}/${partition}`, { service, partition, state });
  };

  addRoutes(app: FastifyInstance): void {
    const metrics = new Metrics(this.pipeline, this.services, () => [...this.states.values()]);
    // A halted partition leaves the process alive: a restart would not mend it, and the others are at work.
    app.get('/healthz', () => ({ status: 'alive' }));
    app.get('/readyz', async (_, reply) => {
      const partitions = [...this.states.values()];
      const isReachable = await this.isLogReachable();
      const isReady = isReachable && partitions.every(({ state }) => state === 'ready');
      const status = isReady ? 'ready' : isReachable ? 'not ready' : 'log unreachable';
      return reply.code(isReady ? 200 : 503).send({ status, partitions });
    });
    app.get('/metrics', async (_, reply) =>
      reply.type(metrics.contentType).send(await metrics.text(await this.isLogReachable())),
    );
  }

  private async isLogReachable(): Promise<boolean> {
    const done = new AbortController();
    const answer = this.pipeline.log.bounds('fx.movements', 0).then(
      () => true,
      () => false,
    );
    const isReachable = await Promise.race([answer, rest(PROBE_MS, done.signal).then(() => false)]);
    done.abort();
    return isReachable;
  }
}
