import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { UsageError } from '../../../packages/domain/errors/index.js';

export interface HostOptions {
  /** The address that the server listens on. */
  readonly address: string;
  /** Other names that browsers reach it by. */
  readonly hosts: readonly string[];
}

export const isLoopback = (name: string): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(name);

function urlOf(host: string): URL | undefined {
  const text = `http://${isIP(host) === 6 ? `[${host}]` : host}`;
  return URL.canParse(text) && !/[/@?#\\]/.test(host) ? new URL(text) : undefined;
}

/** The names that the console answers under, and the sites that it takes requests from. */
export class Hosts {
  /** Whether other machines can reach it, by its address or through a proxy under another name. */
  readonly isExposed: boolean;
  private readonly names = new Set(['localhost', '127.0.0.1', '[::1]']);
  private readonly isOnEveryAddress: boolean;

  constructor(options: HostOptions) {
    const [own = '', ...others] = [options.address, ...options.hosts].map((host) => {
      const name = urlOf(host)?.hostname;
      if (name === undefined)
        throw new UsageError(`"${host}" is not a host name. Give one without scheme or path.`);
      return name;
    });
    this.isExposed = others.length > 0 || !isLoopback(own);
    this.isOnEveryAddress = own === '0.0.0.0' || own === '[::]';
    for (const name of [own, ...others]) this.names.add(name);
    if (this.isOnEveryAddress) this.names.add(hostname().toLowerCase());
  }

  /** Why a request is refused whoever sent it, if it is. */
  objection(method: string, headers: IncomingHttpHeaders): string | undefined {
    const name = urlOf(headers.host ?? '')?.hostname ?? '';
    // DNS rebinding needs a name, so a bare IP address is safe to accept.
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
}
