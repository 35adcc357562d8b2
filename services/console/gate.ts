import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import type { Pipeline } from '../../packages/streams/pipeline/index.js';
import type { Access } from './access.js';
import { Form } from './forms.js';
import { STYLE_SHEETS } from './pages/layout.js';
import { signInPage } from './pages/notices.js';
import { formOf, send } from './respond.js';

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  // Under no-referrer a browser would send "Origin: null" with our own forms.
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const ASSETS = {
  ...Object.fromEntries(STYLE_SHEETS.map((name) => [name, 'text/css'])),
  'live.js': 'text/javascript',
  'icon.svg': 'image/svg+xml',
};
const OPEN_TO_ALL = new Set(['/sign-in', ...Object.keys(ASSETS).map((name) => `/assets/${name}`)]);
const LONGEST_FORM = 16_384;

/** What every request passes before it reaches a page, and the little that needs no signing in. */
export function addGate(app: FastifyInstance, access: Access, { logger, now }: Pipeline): void {
  app.addHook('onRequest', async ({ method, headers, url, routeOptions }, reply) => {
    reply.headers(HEADERS);
    const objection = access.objection(method, headers);
    if (objection !== undefined)
      return reply.code(403).type('text/plain; charset=utf-8').send(`${objection}\n`);
    if (OPEN_TO_ALL.has(routeOptions.url ?? '') || access.mayRead(headers, now())) return undefined;
    return send(
      reply.header('www-authenticate', 'Bearer'),
      signInPage(new Form(new URLSearchParams()), method === 'GET' ? url : '/'),
    );
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string', bodyLimit: LONGEST_FORM },
    (_, body, done) => done(null, new URLSearchParams(String(body))),
  );

  for (const [name, type] of Object.entries(ASSETS)) {
    app.get(`/assets/${name}`, async (_, reply) =>
      reply.type(`${type}; charset=utf-8`).send(await readFile(new URL(`browser/${name}`, import.meta.url))),
    );
  }

  app.post('/sign-in', (request, reply) => {
    const form = formOf(request);
    // Only a path of ours: a browser takes `//host` and `/\host` for another site.
    const next = /^\/(?![/\\])[!-~]*$/.test(form.typed('next')) ? form.typed('next') : '/';
    if (access.isToken(form.typed('token')))
      return reply.header('set-cookie', access.sessionCookie(request.headers, now())).redirect(next, 303);
    logger.warn({ service: 'console', from: request.ip }, 'A sign-in without the token was refused.');
    form.faults.set('token', "That is not the console's token.");
    return send(reply, signInPage(form, next));
  });
}
