import { createHash, timingSafeEqual } from 'node:crypto';
import type { Pipeline } from '../../../packages/streams/pipeline/index.js';
import { Form } from '../forms.js';
import { tokenSignInPage } from '../pages/sign-in.js';
import { formOf, send } from '../respond.js';
import { Sessions } from './sessions.js';
import { OPEN_TO_ALL, type SignIn, localPath } from './sign-in.js';

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Reading and proofs need the token only if other machines can reach the console. */
export function tokenSignIn(token: string, isExposed: boolean, { logger, now }: Pipeline): SignIn {
  const sessions = new Sessions<null>(now);
  const isToken = (given: string) => timingSafeEqual(digest(given.trim()), digest(token));
  return {
    isToken,
    userOf(headers) {
      const [, bearer = ''] = /^Bearer (.*)$/.exec(headers.authorization ?? '') ?? [];
      return !isExposed || isToken(bearer) ? null : sessions.userOf(headers);
    },
    challenge: (reply, next) =>
      send(reply.header('www-authenticate', 'Bearer'), tokenSignInPage(new Form(), next)),
    addRoutes(app) {
      app.post('/sign-in', OPEN_TO_ALL, (request, reply) => {
        const form = formOf(request);
        const next = localPath(form.typed('next'));
        if (isToken(form.typed('token'))) {
          const isSecure = request.headers.origin?.startsWith('https:') ?? false;
          return reply.header('set-cookie', sessions.begin(null, isSecure)).redirect(next, 303);
        }
        logger.warn({ service: 'console', from: request.ip }, 'A sign-in without the token was refused.');
        form.faults.set('token', "That is not the console's token.");
        return send(reply, tokenSignInPage(form, next));
      });
    },
  };
}
