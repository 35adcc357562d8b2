import { readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TOKEN, consoleOf } from '../../../test/support/console.js';
import { firm } from '../../../test/support/embedded.js';
import { scratch } from '../../../test/support/scratch.js';
import { loadToken } from './token-file.js';

const HOST = '127.0.0.1:8080';

test('on loopback anyone here may read, but no other host name or site', async () => {
  const us = await firm();
  const site = consoleOf(us);
  const statusOf = async (headers) => (await site.get('/proof', { host: HOST, ...headers })).statusCode;
  for (const headers of [
    {},
    { host: 'localhost:9000' },
    { host: '[::1]:8080' },
    { origin: `http://${HOST}`, 'sec-fetch-site': 'same-origin' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
  ])
    expect(await statusOf(headers), JSON.stringify(headers)).toBe(200);

  const foreign = [
    { host: 'books.example:8080' },
    { host: 'localhost.example' },
    { host: 'books.example@localhost' },
    { host: '192.0.2.1:8080' },
    { origin: 'http://books.example' },
    { origin: 'http://127.0.0.1:9999' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'iframe' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
  ];
  for (const headers of foreign) expect(await statusOf(headers), JSON.stringify(headers)).toBe(403);
  for (const headers of [...foreign, { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }])
    expect((await site.post('/proof', {}, { host: HOST, ...headers })).statusCode).toBe(403);
  expect(await site.read('/runs')).toContain('There has been no run yet');
  expect((await site.get('/')).headers['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
});

describe.for([
  ['on every address', { address: '0.0.0.0' }, '192.0.2.1:8080'],
  ['behind a proxy', { hosts: ['Books.Example'] }, 'books.example'],
])('%s', ([, options, host]) => {
  test('reading needs the token, or a session that it began in the last twelve hours', async () => {
    let now = new Date('2025-02-03T09:00:00Z');
    const site = consoleOf(await firm({ now: () => now }), options);
    const statusOf = async (headers, path = '/proof') =>
      (await site.get(path, { host, ...headers })).statusCode;
    for (const path of ['/', '/changes', '/runs/R1/download/csv', '/records/f/1', '/nowhere', '/assets/../'])
      expect(await statusOf({}, path), path).toBe(401);
    expect((await site.post('/proof', {}, { host })).statusCode).toBe(401);
    expect(await statusOf({ authorization: 'Bearer wrong' })).toBe(401);
    expect(await statusOf({ authorization: `Bearer ${TOKEN}` })).toBe(200);
    expect(await statusOf({ authorization: `Bearer ${TOKEN}`, host: 'other.example' })).toBe(403);

    const signIn = (fields) => site.post('/sign-in', { token: TOKEN, ...fields }, { host });
    expect((await signIn({ token: 'wrong' })).headers['set-cookie']).toBeUndefined();
    for (const next of ['//other.example', '/\\other.example', '/\t/other.example', 'https://other.example'])
      expect((await signIn({ next })).headers.location).toBe('/');
    const { headers } = await signIn({ next: '/runs?page=2' });
    expect(headers.location).toBe('/runs?page=2');
    expect(headers['set-cookie']).not.toContain(TOKEN);
    const [cookie] = headers['set-cookie'].split(';');
    expect(await statusOf({ cookie: `other=1; ${cookie}` })).toBe(200);
    expect(await statusOf({ cookie: `${cookie}0` })).toBe(401);
    now = new Date('2025-02-03T21:00:01Z');
    expect(await statusOf({ cookie })).toBe(401);
  });
});

test('a token is made once, for its owner alone, unless the environment has one', () => {
  const dir = scratch();
  const { token, path } = loadToken(dir, {});
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual([`${token}\n`, 0o600]);
  expect(loadToken(dir, {}).token).toBe(token);
  expect(loadToken(scratch(), {}).token).not.toBe(token);
  expect(loadToken(dir, { LOTSTREAM_CONSOLE_TOKEN: TOKEN })).toEqual({ token: TOKEN });
  expect(loadToken(scratch(), { LOTSTREAM_CONSOLE_TOKEN_FILE: path })).toEqual({ token });
  expect(() => loadToken(dir, { LOTSTREAM_CONSOLE_TOKEN: ' '.repeat(20) })).toThrow('at least 16 characters');
});
