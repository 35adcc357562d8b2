import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { StaleProofError } from '../../packages/books/commands/index.js';
import { NotReadyError, findEntry } from '../../packages/books/queries/live/index.js';
import type { Access } from './access.js';
import { download } from './downloads.js';
import { differencePage } from './pages/difference.js';
import { entryPage } from './pages/entry.js';
import { exceptionsPage } from './pages/exceptions.js';
import { filesPage } from './pages/files.js';
import { ledgerPage } from './pages/ledger.js';
import { ledgersPage } from './pages/ledgers.js';
import { href, runHref } from './pages/links.js';
import { overviewPage } from './pages/overview.js';
import { queryOf } from './pages/parts.js';
import { newProofPage, proofFormPage, proofOptions } from './pages/proof-form.js';
import { reconciliationPage } from './pages/reconciliation.js';
import { recordPage } from './pages/record.js';
import { runNamed, runPage, stalePage } from './pages/run.js';
import { runsPage } from './pages/runs.js';
import type { Poster } from './posting.js';
import { formOf, freshnessOf, send, visitOf } from './respond.js';
import { NotFoundError, type Page, type Site, type Visit } from './site.js';

const PAGES: Record<string, (site: Site, visit: Visit) => Page | Promise<Page>> = {
  '/': overviewPage,
  '/ledgers': ledgersPage,
  '/ledger': ledgerPage,
  '/files': filesPage,
  '/exceptions': exceptionsPage,
  '/reconciliation': reconciliationPage,
  '/proof': newProofPage,
  '/runs': runsPage,
  '/runs/:runId': runPage,
  '/entries/:id': entryPage,
  '/difference': differencePage,
  '/records/:fileId/:line': recordPage,
  '/*': () => {
    throw new NotFoundError('The console has no such page.');
  },
};

/** Only the two POSTs write to the log. */
export function addRoutes(app: FastifyInstance, site: Site, access: Access, poster: Poster): void {
  const { model } = site;

  /** `answer` gives a page, or an address to go on to. It sees all that the log held when it was asked. */
  const handler =
    (answer: (visit: Visit, request: FastifyRequest) => Page | string | Promise<Page | string>) =>
    async (request: FastifyRequest, reply: FastifyReply) => {
      const isBehind = !(await model.catchUp());
      const freshness = freshnessOf(model, isBehind);
      let page;
      try {
        page = await answer(visitOf(request), request);
      } catch (error) {
        // What is not found may be in the part that has not been read.
        const isTooSoon = isBehind && error instanceof NotFoundError && request.method === 'GET';
        throw isTooSoon
          ? new NotReadyError('The console has not yet read all of the log. This page will load when it has.')
          : error;
      }
      return typeof page === 'string' ? reply.redirect(page, 303) : send(reply, page, freshness);
    };

  for (const [path, page] of Object.entries(PAGES))
    app.get(
      path,
      handler((visit) => page(site, visit)),
    );

  app.get(
    '/search',
    handler(async ({ url }) => {
      const id = queryOf(url).toUpperCase();
      if (model.run(id)) return runHref(id);
      return (await findEntry(model, id))
        ? `/entries/${encodeURIComponent(id)}`
        : href('/ledgers', { q: queryOf(url) });
    }),
  );

  app.get('/runs/:runId/download/:ending', { exposeHeadRoute: false }, async (request, reply) => {
    await model.catchUp();
    const { runId, ending } = visitOf(request).params;
    const { name, type, stream } = download(site, runNamed(site, runId), ending);
    return reply.type(type).header('content-disposition', `attachment; filename="${name}"`).send(stream);
  });

  app.post(
    '/proof',
    handler(async (_, request) => {
      const form = formOf(request);
      const options = proofOptions(form, site.settings);
      return form.faults.size > 0
        ? proofFormPage(form)
        : runHref((await site.client.run(options)).request.runId);
    }),
  );

  app.post(
    '/runs/:runId/post',
    handler(async ({ url, params }, request) => {
      const proof = runNamed(site, params.runId);
      const form = formOf(request);
      form.require('name', 'Say who is posting.');
      const name = form.text('name');
      if (!access.isToken(form.typed('token'))) {
        form.faults.set('token', "That is not the console's token. Nothing was posted.");
        model.pipeline.logger.warn(
          { service: 'console', from: request.ip },
          'A post without the token was refused.',
        );
      }
      if (name === undefined || form.faults.size > 0)
        return runPage(site, { url: new URL(runHref(proof.request.runId), url), params }, form);
      try {
        return runHref(await poster.post(proof, name));
      } catch (error) {
        if (error instanceof StaleProofError) return stalePage(proof, error.message);
        throw error;
      }
    }),
  );
}
