import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';

export const CLIENT_SECRET = 'a-client-secret-for-the-tests';

/** By login. Two of them have one name. */
const ACCOUNTS = {
  viewer: { name: 'Viewer', groups: ['fx-auditors'] },
  preparer: { name: 'Preparer', groups: ['staff', 'fx-accountants'] },
  approver: { name: 'Approver', groups: ['fx-controllers'] },
  both: { name: 'Approver', groups: ['fx-accountants', 'fx-controllers'] },
  outsider: { name: 'Outsider', groups: ['staff', 'approver'] },
};

const ROLES = { viewer: ['fx-auditors'], preparer: ['fx-accountants'], approver: ['fx-controllers'] };

/** The provider's own pages load a font from the internet. */
const LOGIN_PAGE = `<!doctype html><title>Log in</title><link rel="icon" href="data:,">
<form method="post"><label>Login <input name="login"></label><button>Log in</button></form>`;

/** A real OpenID provider on loopback. Resolves to the config's `oidc` for a console at `url`. */
export async function identityProvider(url, { isPublicClient = false, ...configuration } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  // Another host name than the console's, so that the two are different sites, as they are at a firm.
  const issuer = `http://localhost:${server.address().port}`;
  const client = isPublicClient ? { token_endpoint_auth_method: 'none' } : { client_secret: CLIENT_SECRET };
  const provider = new Provider(issuer, {
    clients: [{ client_id: 'lotstream', redirect_uris: [`${url}/sign-in/callback`], ...client }],
    jwks: {
      keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })],
    },
    cookies: { keys: ['a-cookie-key-for-the-tests'] },
    pkce: { required: () => true },
    claims: { profile: ['name', 'groups'], email: ['email'] },
    features: { devInteractions: { enabled: false } },
    ttl: Object.fromEntries(
      ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((name) => [name, 3600]),
    ),
    renderError: (context, error) => (context.body = error),
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@firm.example`, ...ACCOUNTS[sub] }),
    }),
    ...configuration,
  });

  const serve = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return serve(request, response);
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('login');
    const grant = new provider.Grant({ accountId, clientId: 'lotstream' });
    grant.addOIDCScope('openid profile email');
    return provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  return { url, issuer, clientId: 'lotstream', rolesClaim: 'groups', roles: ROLES };
}

const cookiesIn = (headers) => [headers ?? []].flat().map((header) => header.split(';')[0]);

/** Does a browser's part for a `consoleOf()`, up to the console's callback. Gives its address, and the cookie for it. */
export async function logIn(site, login, start = '/sign-in') {
  const { headers } = await site.get(start);
  const jar = [];
  let to = new URL(headers.location);
  while (to.pathname !== '/sign-in/callback') {
    const form = to.pathname.startsWith('/interaction/') && { method: 'POST', body: `login=${login}` };
    const response = await fetch(to, { redirect: 'manual', headers: { cookie: jar.join('; ') }, ...form });
    jar.unshift(...cookiesIn(response.headers.getSetCookie()));
    to = new URL(response.headers.get('location'), to);
  }
  return { callback: to.pathname + to.search, cookie: cookiesIn(headers['set-cookie']).join('; ') };
}

/** The site as that person sees it. */
export async function signedIn(site, login) {
  const { callback, cookie } = await logIn(site, login);
  const { headers } = await site.get(callback, { cookie });
  return site.visitor({ cookie: cookiesIn(headers['set-cookie']).join('; ') });
}
