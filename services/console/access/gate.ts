import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { STYLE_SHEETS } from '../pages/layout.js';
import { noticePage } from '../pages/notices.js';
import { send } from '../respond.js';
import type { Hosts } from './hosts.js';
import { type User, may, rolesFor } from './roles.js';
import { OPEN_TO_ALL, type SignIn } from './sign-in.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Undefined until the gate has let the request in. */
    user: User | undefined;
  }
}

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
const LONGEST_FORM = 16_384;

/** What every request passes before its body is read, and the little that needs no signing in. */
export function addGate(app: FastifyInstance, hosts: Hosts, signIn: SignIn): void {
  app.decorateRequest('user');
  app.addHook('onRequest', async (request, reply) => {
    const { method, headers, url, routeOptions } = request;
    reply.headers(HEADERS);
    const objection = hosts.objection(method, headers);
    if (objection !== undefined)
      return reply.code(403).type('text/plain; charset=utf-8').send(`${objection}\n`);

    const { needs } = routeOptions.config;
    if (needs === undefined) throw new Error(`${routeOptions.url} does not say who may use it.`);
    if (needs === 'nothing') return undefined;
    const user = (request.user = signIn.userOf(headers));
    if (user === undefined) return signIn.challenge(reply, method === 'GET' ? url : '/');
    if (may(user, needs)) return undefined;
    const refusal = noticePage(403, 'Not allowed', `This needs ${rolesFor(needs)}. Nothing was changed.`);
    return send(reply, refusal, { user });
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string', bodyLimit: LONGEST_FORM },
    (_, body, done) => done(null, new URLSearchParams(String(body))),
  );

  for (const [name, type] of Object.entries(ASSETS)) {
    app.get(`/assets/${name}`, OPEN_TO_ALL, async (_, reply) =>
      reply
        .type(`${type}; charset=utf-8`)
        .send(await readFile(new URL(`../browser/${name}`, import.meta.url))),
    );
  }
  signIn.addRoutes(app);
}
