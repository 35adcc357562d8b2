import { expect, test } from 'vitest';
import { TOKEN, consoleOf, linksIn, wordsOf } from '../../../test/support/console.js';
import { firm } from '../../../test/support/embedded.js';
import { CLIENT_SECRET, identityProvider, logIn, signedIn } from '../../../test/support/identity-provider.js';
import { personOf } from './claims.js';

const URL_OF_CONSOLE = 'https://books.example';

async function consoleWith(options = {}, firmOptions = {}) {
  const oidc = await identityProvider(URL_OF_CONSOLE, options);
  const clientSecret = options.isPublicClient ? undefined : CLIENT_SECRET;
  return consoleOf(await firm(firmOptions), { oidc: { ...oidc, clientSecret } });
}

const [ALL, STAFF] = [
  ['viewer', 'preparer', 'approver'],
  ['preparer', 'approver'],
];
const each = (roles, routes) =>
  routes
    .trim()
    .split(/,\s+/)
    .map((route) => [route, roles]);

/** Written out, and not taken from the console's own table. A new route fails the test until it is here. */
const ALLOWED = Object.fromEntries([
  ...each(
    ALL,
    `GET /, GET /*, GET /overview, GET /search, GET /changes, GET /ledgers, GET /ledger, GET /difference, GET /files,
    GET /files/:fileId, GET /exceptions, GET /question, GET /reconciliation, GET /rates, GET /runs, GET /runs/:runId,
    GET /runs/:runId/download/:ending, GET /entries/:id, GET /close, GET /reopen, GET /four-eyes, GET /requests/:id,
    GET /report, GET /report/download/:ending, GET /audit`,
  ),
  ...each(STAFF, 'GET /records/:fileId/:line'),
  ...each(
    ['preparer'],
    `GET /upload, POST /upload, GET /uploads/:id, POST /uploads/:id/accept, POST /files/:fileId/dismiss,
    POST /files/:fileId/retract, POST /question/answer, POST /reconciliation/note, GET /proof, POST /proof,
    POST /runs/:runId/reverse`,
  ),
  ...each(
    ['approver'],
    `POST /runs/:runId/post, POST /runs/:runId/approve, POST /runs/:runId/reject, POST /close/confirm,
    POST /reopen/confirm, POST /four-eyes/set, POST /requests/:id/approve, POST /requests/:id/reject`,
  ),
]);

test('on every route, each role is refused what it may not do, and neither a stranger nor the token gets in', async () => {
  const site = await consoleWith();
  await site.get('/');
  const open = site.routes.filter((route) => !(route in ALLOWED) && !route.startsWith('GET /assets/'));
  expect(open).toEqual(['GET /sign-in', 'GET /sign-in/callback', 'POST /sign-out']);
  expect(site.routes).toEqual(expect.arrayContaining(Object.keys(ALLOWED)));

  const people = {};
  for (const role of ALL) people[role] = await signedIn(site, role);
  await people.viewer.page('/');
  const stranger = site.visitor({ authorization: `Bearer ${TOKEN}`, cookie: 'lotstream-console=guess' });
  for (const [route, roles] of Object.entries(ALLOWED)) {
    const [method, path] = route.replace(/:\w+|\*/g, 'x').split(' ');
    const statusFor = async (who) =>
      (await (method === 'GET' ? who.get(path) : who.post(path, { reason: 'x', name: 'x', token: TOKEN })))
        .statusCode;
    expect(await statusFor(stranger), route).toBe(401);
    // The stream of changes never ends for someone who may read it.
    for (const role of path === '/changes' ? [] : ALL) {
      const status = await statusFor(people[role]);
      expect(
        status === 403 ? 'refused' : status === 401 || status >= 500 ? status : 'let in',
        `${role}: ${route}`,
      ).toBe(roles.includes(role) ? 'let in' : 'refused');
    }
  }
  expect((await site.post('/sign-in', { token: TOKEN })).statusCode).toBe(404);
});

test.for([
  ['claims at the UserInfo endpoint', {}],
  [
    'claims in the ID token, for a client without a secret',
    { conformIdTokenClaims: false, isPublicClient: true },
  ],
])(
  'with %s, a sign-in goes on to its page and lasts until sign-out or for twelve hours',
  async ([, options]) => {
    let now = new Date('2025-02-03T09:00:00Z');
    const site = await consoleWith(options, { now: () => now });
    const [start] = linksIn((await site.get('/runs?page=2')).body, URL_OF_CONSOLE);
    const { callback, cookie } = await logIn(site, 'both', start.slice(URL_OF_CONSOLE.length));
    const { headers } = await site.get(callback, { cookie });
    expect(headers.location).toBe('/runs?page=2');
    expect(headers['set-cookie'].at(-1)).toMatch(/; HttpOnly; SameSite=Lax; Secure$/);

    const [first, second] = [
      site.visitor({ cookie: headers['set-cookie'].at(-1).split(';')[0] }),
      await signedIn(site, 'viewer'),
    ];
    expect(await first.read('/runs')).toContain('Approver (both@firm.example) preparer, approver');
    const [again] = linksIn((await first.post('/sign-out', {})).body, URL_OF_CONSOLE);
    expect((await site.get(again.slice(URL_OF_CONSOLE.length))).headers.location).toContain('prompt=login');
    expect([(await first.get('/proof')).statusCode, (await second.get('/runs')).statusCode]).toEqual([
      401, 200,
    ]);
    now = new Date('2025-02-03T21:00:01Z');
    expect((await second.get('/runs')).statusCode).toBe(401);
  },
);

test('an answer counts only once, in the browser that asked, and for someone with a role', async () => {
  const site = await consoleWith();
  const outcome = async ({ callback, cookie }) => {
    const { statusCode, headers } = await site.get(callback, { cookie });
    return [statusCode, String(headers['set-cookie']).includes('lotstream-console=')];
  };
  const [mine, other] = [await logIn(site, 'approver'), await logIn(site, 'viewer')];
  expect(await outcome({ ...mine, cookie: '' })).toEqual([400, false]);
  expect(await outcome({ ...mine, cookie: other.cookie })).toEqual([401, false]);
  expect(await outcome(mine)).toEqual([303, true]);
  expect(await outcome(mine)).toEqual([401, false]);
  expect(await outcome(await logIn(site, 'outsider'))).toEqual([403, false]);

  const { callback, cookie } = await logIn(site, 'viewer', '/sign-in?next=//other.example');
  expect((await site.get(callback, { cookie })).headers.location).toBe('/');
});

test('a provider that does not answer as one stops sign-ins, and plain HTTP is only for this machine', async () => {
  const [us, oidc] = [await firm(), await identityProvider(URL_OF_CONSOLE)];
  const { statusCode, body } = await consoleOf(us, { oidc: { ...oidc, issuer: `${oidc.issuer}/wrong` } }).get(
    '/sign-in',
  );
  expect([statusCode, wordsOf(body)]).toEqual([503, expect.stringContaining('cannot be reached')]);
  for (const setting of ['issuer', 'url'])
    expect(() => consoleOf(us, { oidc: { ...oidc, [setting]: 'http://books.example' } })).toThrow(
      `oidc.${setting} must start with https://`,
    );
});

test.for([
  [{ roles: ['approver', 'admin'] }, {}, ['approver']],
  [{ roles: 'viewer' }, {}, ['viewer']],
  [{ realm_access: { roles: ['preparer'] } }, { rolesClaim: 'realm_access.roles' }, ['preparer']],
  [{ 'https://firm.example/roles': ['viewer'] }, { rolesClaim: 'https://firm.example/roles' }, ['viewer']],
  [{ roles: ['approver', 'fx'] }, { roles: { viewer: ['fx'] } }, ['viewer']],
  [{ roles: 'not-an-approver' }, {}, []],
  [{}, {}, []],
])('claims %j under %j give the roles %j', ([claims, mapping, roles]) => {
  expect(personOf({ iss: 'https://id.example', sub: '7', ...claims }, mapping)).toEqual({
    name: '7',
    userId: 'https://id.example#7',
    roles,
  });
});
