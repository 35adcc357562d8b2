import { fastifyMultipart } from '@fastify/multipart';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Actor } from '../../packages/books/commands/index.js';
import { NotReadyError } from '../../packages/books/queries/live/index.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import type { Permission } from './access/roles.js';
import type { SignIn } from './access/sign-in.js';
import { runProof } from './actions/runs.js';
import { DOWNLOADS } from './downloads.js';
import { formOf, freshnessOf, send, urlOf } from './respond.js';
import { ACTIONS, PAGES } from './routes.js';
import {
  type Action,
  NotAllowedError,
  NotFoundError,
  type Page,
  type Site,
  type View,
  type Visit,
} from './site.js';
import { MOST_FILES } from './uploads.js';

const LONGEST_REASON = 1000;

const needing = (needs: Permission) => ({ config: { needs } });

function visitOf(request: FastifyRequest): Visit {
  const { user, params } = request;
  if (user === undefined) throw new Error('A request has not passed the gate.');
  return { url: urlOf(request), params: params as Visit['params'], user, form: formOf(request) };
}

/** A view sees all that the log held when it was asked, or its page says that it does not. */
async function respond(site: Site, view: View, request: FastifyRequest, reply: FastifyReply) {
  const visit = visitOf(request);
  const isBehind = !(await site.model.catchUp());
  const freshness = freshnessOf(site.model, isBehind);
  let page;
  try {
    page = await view(site, visit);
  } catch (error) {
    // What is not found may be in the part that has not been read.
    const isTooSoon = isBehind && error instanceof NotFoundError && request.method === 'GET';
    throw isTooSoon
      ? new NotReadyError('The console has not yet read all of the log. This page will load when it has.')
      : error;
  }
  return typeof page === 'string'
    ? reply.redirect(page, 303)
    : send(reply, page, { user: visit.user, freshness });
}

/** Someone who has signed in cannot write under another name, whatever the form says. */
function actorOf({ user, form }: Visit, { askReason }: Action, signIn: SignIn): Actor {
  if (askReason !== undefined) form.require('reason', askReason);
  const reason = form.prose('reason', LONGEST_REASON) ?? null;
  if (user) return { by: user.name, userId: user.userId, reason };
  form.require('name', 'Say who you are.');
  const by = form.text('name') ?? '';
  if (!signIn.isToken(form.typed('token')))
    form.faults.set('token', "That is not the console's token. Nothing was changed.");
  return { by, userId: null, reason };
}

/** Performs an action, or shows its page again with what was typed and what was wrong. */
async function act(site: Site, visit: Visit, action: Action, actor: Actor): Promise<Page | string> {
  const { form, url } = visit;
  try {
    const next = form.faults.size === 0 ? await action.perform(site, visit, actor) : undefined;
    if (next !== undefined) return next;
  } catch (error) {
    if (!(error instanceof UsageError) || error instanceof NotFoundError || error instanceof NotAllowedError)
      throw error;
    form.refusal = error.message;
  }
  const pageUrl = new URL(url.pathname.replace(/\/[^/]*$/, '') + url.search, url);
  const page = await action.page(site, { ...visit, url: pageUrl });
  // The address of a post cannot be fetched again, so the page is not live.
  return typeof page === 'string'
    ? page
    : { ...page, refresh: undefined, status: form.faults.has('token') ? 403 : 400 };
}

export function addRoutes(app: FastifyInstance, site: Site, signIn: SignIn): void {
  const { logger } = site.model.pipeline;
  for (const [path, [needs, view]] of Object.entries(PAGES))
    app.get(path, needing(needs), (request, reply) => respond(site, view, request, reply));

  for (const [path, action] of Object.entries(ACTIONS)) {
    app.post(path, needing(action.needs), (request, reply) => {
      const view: View = (_, visit) => {
        const actor = actorOf(visit, action, signIn);
        if (visit.form.faults.has('token'))
          logger.warn(
            { service: 'console', from: request.ip, route: path },
            'A post without the token was refused.',
          );
        return act(site, visit, action, actor);
      };
      return respond(site, view, request, reply);
    });
  }

  for (const [path, download] of Object.entries(DOWNLOADS)) {
    app.get(path, { ...needing('read'), exposeHeadRoute: false }, async (request, reply) => {
      await site.model.catchUp();
      const { name, type, stream } = download(site, visitOf(request));
      return reply.type(type).header('content-disposition', `attachment; filename="${name}"`).send(stream);
    });
  }

  // A proof and an upload change no figure, so neither asks for the token.
  app.post('/proof', needing('prepare'), (request, reply) => respond(site, runProof, request, reply));
  app.register(async (scope) => {
    const limits = { fileSize: site.uploads.intake.largestFile, files: MOST_FILES, fields: 0 };
    await scope.register(fastifyMultipart, { limits, throwFileSizeLimit: false });
    scope.post('/upload', needing('prepare'), async (request, reply) =>
      reply.redirect(`/uploads/${await site.uploads.save(request.files())}`, 303),
    );
  });
}
