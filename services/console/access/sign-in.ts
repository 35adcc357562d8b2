import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Permission, User } from './roles.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The gate refuses to serve a route that does not say. */
    needs?: Permission | 'nothing';
  }
}

export const OPEN_TO_ALL = { config: { needs: 'nothing' } } as const;

/** A way of signing in: the token, or OpenID Connect. A console has one of them. */
export interface SignIn {
  /** Undefined for someone who has not been let in. */
  userOf(headers: IncomingHttpHeaders): User | undefined;
  isToken(given: string): boolean;
  /** Answers someone who has not been let in. `next` is where to go once they have. */
  challenge(reply: FastifyReply, next: string): FastifyReply;
  addRoutes(app: FastifyInstance): void;
}

/** Only a path of ours: a browser takes `//host` and `/\host` for another site. */
export const localPath = (given: string): string => (/^\/(?![/\\])[!-~]{0,2000}$/.test(given) ? given : '/');
