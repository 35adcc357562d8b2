import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { UsageError } from '../../packages/domain/errors/index.js';

const COOKIE = 'lotstream-console';
const SESSION_MS = 12 * 3_600_000;

export interface AccessOptions {
  readonly token: string;
  /** The address that the server listens on. */
  readonly address: string;
  /** Other names that browsers reach it by. */
  readonly hosts: readonly string[];
}

const digest = (text: string) => createHash('sha256').update(text).digest();
const isSame = (a: string, b: string) => timingSafeEqual(digest(a), digest(b));

function urlOf(host: string): URL | undefined {
  const text = `http://${isIP(host) === 6 ? `[${host}]` : host}`;
  return URL.canParse(text) && !/[/@?#\\]/.test(host) ? new URL(text) : undefined;
}

/** Who may ask the console for what. */
export class Access {
  /** Whether other machines can reach it, by its address or through a proxy under another name. */
  readonly isExposed: boolean;
  private readonly names = new Set(['localhost', '127.0.0.1', '[::1]']);
  private readonly isOnEveryAddress: boolean;
  /** Of this process only, so that a session proves nothing about the token and ends with a restart. */
  private readonly sessionKey = randomBytes(32);

  constructor(private readonly options: AccessOptions) {
    const [own = '', ...others] = [options.address, ...options.hosts].map((host) => {
      const name = urlOf(host)?.hostname;
      if (name === undefined)
        throw new UsageError(`"${host}" is not a host name. Give one without scheme or path.`);
      return name;
    });
    this.isExposed = others.length > 0 || !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(own);
    this.isOnEveryAddress = own === '0.0.0.0' || own === '[::]';
    for (const name of [own, ...others]) this.names.add(name);
    if (this.isOnEveryAddress) this.names.add(hostname().toLowerCase());
  }

  /** Why a request is refused whoever sent it, if it is. */
  objection(method: string, headers: IncomingHttpHeaders): string | undefined {
    const name = urlOf(headers.host ?? '')?.hostname ?? '';
    // A page elsewhere can point its own name at us, but never make an address its name.
    const isAddress = this.isOnEveryAddress && isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    if (!this.names.has(name) && !isAddress)
      return 'The console does not answer under this host name. Its operator can allow it in LOTSTREAM_CONSOLE_HOSTS.';

    const { origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
    const isOwnOrigin =
      origin === undefined || (URL.canParse(origin) && new URL(origin).host === headers.host?.toLowerCase());
    const isFollowedLink = method === 'GET' && destination === 'document';
    if (isOwnOrigin && (site === 'none' || site === 'same-origin' || isFollowedLink)) return undefined;
    return 'The console takes no requests from other sites.';
  }

  isToken(given: string | undefined): boolean {
    return isSame(given?.trim() ?? '', this.options.token);
  }

  mayRead({ authorization, cookie }: IncomingHttpHeaders, now: Date): boolean {
    if (!this.isExposed || this.isToken(/^Bearer (.*)$/.exec(authorization ?? '')?.[1])) return true;
    const [, session = '', expiry = ''] =
      new RegExp(`(?:^|; )${COOKIE}=((\\d+)\\.[\\w-]+)`).exec(cookie ?? '') ?? [];
    return isSame(session, this.session(Number(expiry))) && Number(expiry) > now.getTime();
  }

  /** It lets a browser read and run proofs. Posting asks for the token itself, every time. */
  sessionCookie({ origin }: IncomingHttpHeaders, now: Date): string {
    const secure = origin?.startsWith('https:') ? '; Secure' : '';
    return `${COOKIE}=${this.session(now.getTime() + SESSION_MS)}; Path=/; HttpOnly; SameSite=Lax${secure}`;
  }

  private session(expiry: number): string {
    return `${expiry}.${createHmac('sha256', this.sessionKey).update(String(expiry)).digest('base64url')}`;
  }
}
