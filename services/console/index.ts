import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { Client } from '../../packages/books/commands/index.js';
import { LedgerSummaries, ReadModel, Reconciliations } from '../../packages/books/queries/live/index.js';
import { formatAmount } from '../../packages/domain/money/index.js';
import { addGate } from './access/gate.js';
import { type HostOptions, Hosts } from './access/hosts.js';
import { oidcSignIn } from './access/oidc-sign-in.js';
import type { OidcOptions } from './access/provider.js';
import { tokenSignIn } from './access/token-sign-in.js';
import { addRoutes } from './handlers.js';
import { addLiveRoute } from './live.js';
import { figure } from './pages/parts.js';
import { Poster, type ProcessBatch } from './posting.js';
import { errorPage, freshnessOf, send } from './respond.js';
import type { Settings, Site } from './site.js';
import { type Intake, Uploads } from './uploads.js';

export { loadToken } from './access/token-file.js';
export type { Intake, ReadOptions } from './uploads.js';

export type ConsoleOptions = HostOptions &
  ({ readonly oidc: OidcOptions } | { readonly token: string }) & {
    /** Of the log to show. It does the work of an engine or writer that is not running. */
    readonly client: Client;
    readonly settings: Settings;
    readonly intake: Intake;
    /** Called after each post that has entries. */
    readonly processBatch?: ProcessBatch | undefined;
  };

function siteOf({ client, settings, intake, processBatch }: ConsoleOptions): Site {
  const { pipeline } = client;
  const model = new ReadModel(pipeline);
  return {
    model,
    client,
    settings,
    summaries: new LedgerSummaries(model),
    reconciliations: new Reconciliations(model, {
      ...settings.reconcile,
      documentType: settings.jde?.documentType,
    }),
    poster: new Poster(model, client, processBatch),
    uploads: new Uploads(join(pipeline.dataDir, 'uploads'), intake),
    base: pipeline.base.code,
    money: (amount) => figure(formatAmount(amount, pipeline.base.places)),
  };
}

/**
 * Adds the console to a server, in a scope of its own, so that the server's other routes stay open. The function
 * that it returns reads the log until the signal aborts, and never rejects.
 */
export function mountConsole(
  app: FastifyInstance,
  options: ConsoleOptions,
): (signal: AbortSignal) => Promise<void> {
  const { pipeline } = options.client;
  const ownName = 'oidc' in options ? [new URL(options.oidc.url).host] : [];
  const hosts = new Hosts({ address: options.address, hosts: [...options.hosts, ...ownName] });
  const signIn =
    'oidc' in options
      ? oidcSignIn(options.oidc, pipeline)
      : tokenSignIn(options.token, hosts.isExposed, pipeline);
  const site = siteOf(options);
  const { model } = site;

  app.register((scope, _, done) => {
    scope.setErrorHandler((error, request, reply) => {
      const { user } = request;
      const page = errorPage(model, error, request);
      return send(reply, page, user === undefined ? undefined : { user, freshness: freshnessOf(model) });
    });
    addGate(scope, hosts, signIn);
    addRoutes(scope, site, signIn);
    addLiveRoute(scope, model);
    done();
  });

  return async (signal) => {
    await model.follow(signal);
    await site.poster.finish();
  };
}
