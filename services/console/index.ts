import type { FastifyInstance } from 'fastify';
import type { Client } from '../../packages/books/commands/index.js';
import { LedgerSummaries, ReadModel } from '../../packages/books/queries/live/index.js';
import { formatAmount } from '../../packages/domain/money/index.js';
import { Access, type AccessOptions } from './access.js';
import { addGate } from './gate.js';
import { addLiveRoute } from './live.js';
import { figure } from './pages/parts.js';
import { Poster, type ProcessBatch } from './posting.js';
import { errorPage, freshnessOf, send } from './respond.js';
import { addRoutes } from './routes.js';
import type { Settings, Site } from './site.js';

export { loadToken } from './token.js';

export interface ConsoleOptions extends AccessOptions {
  /** Of the log to show. It stands in for an engine or writer that is not running. */
  readonly client: Client;
  readonly settings: Settings;
  /** Called after each post that has entries. */
  readonly processBatch?: ProcessBatch | undefined;
}

/**
 * Adds the console to a server, in a scope of its own, so that the server's other routes stay open. The function
 * that it returns reads the log until the signal aborts, and never rejects.
 */
export function mountConsole(
  app: FastifyInstance,
  options: ConsoleOptions,
): (signal: AbortSignal) => Promise<void> {
  const { client, settings } = options;
  const { pipeline } = client;
  const access = new Access(options);
  const model = new ReadModel(pipeline);
  const site: Site = {
    model,
    client,
    settings,
    summaries: new LedgerSummaries(model),
    base: pipeline.base.code,
    money: (amount) => figure(formatAmount(amount, pipeline.base.places)),
  };
  const poster = new Poster(site, options.processBatch);

  app.register((scope, _, done) => {
    scope.setErrorHandler((error, request, reply) => {
      const mayRead = access.mayRead(request.headers, pipeline.now());
      return send(reply, errorPage(model, error, request), mayRead ? freshnessOf(model) : undefined);
    });
    addGate(scope, access, pipeline);
    addRoutes(scope, site, access, poster);
    addLiveRoute(scope, model);
    done();
  });

  return async (signal) => {
    await model.follow(signal);
    await poster.finish();
  };
}
