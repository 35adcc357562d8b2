import * as oidc from 'openid-client';
import { UsageError } from '../../../packages/domain/errors/index.js';
import { type RoleMapping, groupsIn, personOf } from './claims.js';
import { isLoopback } from './hosts.js';
import type { Person } from './roles.js';

export interface OidcOptions extends RoleMapping {
  /** Where browsers reach the console. */
  readonly url: string;
  readonly issuer: string;
  readonly clientId: string;
  /** None for a public client. */
  readonly clientSecret?: string | undefined;
  readonly scope?: string | undefined;
}

/** What ties the provider's answer to the browser that asked. */
export type Attempt = Readonly<Record<'state' | 'nonce' | 'verifier', string>>;

export const CALLBACK_PATH = '/sign-in/callback';
const TIMEOUT_SECONDS = 10;

function secureUrl(setting: string, text: string): URL {
  const url = new URL(text);
  if (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url.hostname))) return url;
  throw new UsageError(`oidc.${setting} must start with https://, unless it is on this machine: ${text}`);
}

/** The firm's OpenID provider, spoken to in the authorization code flow with PKCE. */
export class Provider {
  readonly consoleUrl: URL;
  private readonly issuer: URL;
  private discovered: oidc.Configuration | undefined;

  constructor(private readonly options: OidcOptions) {
    this.issuer = secureUrl('issuer', options.issuer);
    this.consoleUrl = secureUrl('url', options.url);
    if (this.consoleUrl.href !== `${this.consoleUrl.origin}/`)
      throw new UsageError(
        `oidc.url must have no path, since the console is served at the root: ${options.url}`,
      );
  }

  /** @param asksAgain Whether to ask for a login even if the provider remembers one. */
  async begin(asksAgain: boolean): Promise<{ url: URL; attempt: Attempt }> {
    const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
    const url = oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: new URL(CALLBACK_PATH, this.consoleUrl).href,
      scope: this.options.scope ?? 'openid profile email',
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
      nonce,
      ...(asksAgain && { prompt: 'login' }),
    });
    return { url, attempt: { state, nonce, verifier } };
  }

  /** @param query What the provider sent the browser back with. */
  async finish(query: string, { state, nonce, verifier }: Attempt): Promise<Person> {
    const configuration = await this.configuration();
    const tokens = await oidc.authorizationCodeGrant(
      configuration,
      new URL(CALLBACK_PATH + query, this.consoleUrl),
      { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier, idTokenExpected: true },
    );
    const claims = tokens.claims();
    if (!claims) throw new Error('The provider sent no ID token.');
    // Some providers keep the ID token small, and give the rest only at their UserInfo endpoint.
    const isComplete = groupsIn(claims, this.options) !== undefined && 'name' in claims;
    const more =
      isComplete || configuration.serverMetadata().userinfo_endpoint === undefined
        ? {}
        : await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub);
    return personOf({ ...more, ...claims }, this.options);
  }

  /** Not asked for at the start, so that a provider that is down stops sign-ins and nothing else. */
  private async configuration(): Promise<oidc.Configuration> {
    const { clientId, clientSecret } = this.options;
    const authenticate: oidc.ClientAuth = (server, ...rest) => {
      const takesPost =
        server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') === false;
      const method = takesPost ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
      (clientSecret === undefined ? oidc.None() : method(clientSecret))(server, ...rest);
    };
    const execute = [oidc.enableNonRepudiationChecks];
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked so only to stand out; `secureUrl` keeps it to loopback
    if (this.issuer.protocol === 'http:') execute.push(oidc.allowInsecureRequests);
    return (this.discovered ??= await oidc.discovery(this.issuer, clientId, undefined, authenticate, {
      execute,
      timeout: TIMEOUT_SECONDS,
    }));
  }
}
