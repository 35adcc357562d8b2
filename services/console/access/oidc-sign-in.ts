import type { FastifyReply, FastifyRequest } from 'fastify';
import { messageOf } from '../../../packages/domain/errors/index.js';
import type { Pipeline } from '../../../packages/streams/pipeline/index.js';
import { href } from '../pages/links.js';
import { providerSignInPage } from '../pages/sign-in.js';
import { send, urlOf } from '../respond.js';
import { CALLBACK_PATH, type OidcOptions, Provider } from './provider.js';
import type { Person } from './roles.js';
import { Sessions, cookieOf, setCookie } from './sessions.js';
import { OPEN_TO_ALL, type SignIn, localPath } from './sign-in.js';

/** A sign-in under way is kept in the browser, so that strangers cannot fill the console's memory. */
const ATTEMPT_COOKIE = 'lotstream-sign-in';
const ATTEMPT_SECONDS = 900;

const causeOf = (error: unknown): string =>
  [messageOf(error), error instanceof Error && 'error' in error && String(error.error)]
    .filter(Boolean)
    .join(': ') + (error instanceof Error && error.cause instanceof Error ? `: ${causeOf(error.cause)}` : '');

export function oidcSignIn(options: OidcOptions, { logger, now }: Pipeline): SignIn {
  const provider = new Provider(options);
  const sessions = new Sessions<Person>(now);
  const isSecure = provider.consoleUrl.protocol === 'https:';

  /** The link names the console's own address: the provider sends people back there, and the cookie must be there too. */
  const offer = (reply: FastifyReply, status: number, text: string, query: Record<string, string>) =>
    send(reply, providerSignInPage(status, text, provider.consoleUrl.origin + href('/sign-in', query)));

  async function begin(request: FastifyRequest, reply: FastifyReply) {
    const query = urlOf(request).searchParams;
    const next = localPath(query.get('next') ?? '');
    try {
      const { url, attempt } = await provider.begin(query.has('again'));
      const value = Buffer.from(new URLSearchParams({ ...attempt, next }).toString()).toString('base64url');
      reply.header('set-cookie', setCookie(ATTEMPT_COOKIE, value, { isSecure, maxAge: ATTEMPT_SECONDS }));
      return await reply.redirect(url.href, 303);
    } catch (error) {
      logger.error({ service: 'console' }, `${options.issuer} cannot be used for sign-in: ${causeOf(error)}`);
      return offer(reply, 503, "The identity provider cannot be reached. The server's log has the cause.", {
        next,
      });
    }
  }

  async function finish(request: FastifyRequest, reply: FastifyReply) {
    const cookie = Buffer.from(cookieOf(request.headers, ATTEMPT_COOKIE) ?? '', 'base64url').toString();
    const { state, nonce, verifier, next = '' } = Object.fromEntries(new URLSearchParams(cookie));
    reply.header('set-cookie', setCookie(ATTEMPT_COOKIE, '', { isSecure, maxAge: 0 }));
    if (!state || !nonce || !verifier)
      return offer(reply, 400, 'This sign-in took too long, or began in another browser.', {});
    let person;
    try {
      person = await provider.finish(urlOf(request).search, { state, nonce, verifier });
    } catch (error) {
      logger.warn({ service: 'console', from: request.ip }, `A sign-in failed: ${causeOf(error)}`);
      return offer(
        reply,
        401,
        "The identity provider did not confirm this sign-in. The server's log has the cause.",
        { next },
      );
    }
    const { name, userId, roles } = person;
    sessions.end(request.headers);
    logger.info(
      { service: 'console', userId, roles },
      roles.length > 0 ? 'signed in' : 'A sign-in without a role was refused.',
    );
    if (roles.length === 0)
      return offer(reply, 403, `${name} has no role in lotstream. Ask for viewer, preparer or approver.`, {
        again: '',
      });
    return reply.header('set-cookie', sessions.begin(person, isSecure)).redirect(localPath(next), 303);
  }

  return {
    isToken: () => false,
    userOf: (headers) => sessions.userOf(headers),
    challenge: (reply, next) => offer(reply, 401, "Use your firm's account.", { next }),
    addRoutes(app) {
      app.get('/sign-in', OPEN_TO_ALL, begin);
      app.get(CALLBACK_PATH, OPEN_TO_ALL, finish);
      app.post('/sign-out', OPEN_TO_ALL, (request, reply) => {
        sessions.end(request.headers);
        // The provider may still remember this person, and the next one at this browser must not get in as them.
        return offer(reply, 200, 'You have signed out of the console.', { again: '' });
      });
    },
  };
}
