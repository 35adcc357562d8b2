import { fastify } from 'fastify';
import { onTestFinished } from 'vitest';
import { mountConsole } from '../../services/console/index.js';
import { eventually, jsonLines } from './cli.js';

export const TOKEN = 'a-token-for-the-tests';

/** A page's words, as a reader would take them in. */
export const wordsOf = (markup) =>
  markup
    .replace(/<\/?(a|b|bdi|span|code)\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');

/** Where a page's links lead, of those that start so. */
export const linksIn = (markup, start) =>
  [...markup.matchAll(/href="([^"]*)"/g)]
    .map(([, to]) => to.replaceAll('&amp;', '&'))
    .filter((to) => to.startsWith(start));

/** The console of a `firm()`, inside the test's process. It listens nowhere: requests are handed to it. */
export function consoleOf({ client }, options = {}) {
  const app = fastify();
  const settings = { gainsAccount: '7510', lossesAccount: '7520' };
  const stop = new AbortController();
  const following = mountConsole(app, {
    client,
    settings,
    token: TOKEN,
    address: '127.0.0.1',
    hosts: [],
    ...options,
  })(stop.signal);
  const close = () => (stop.abort(), following);
  onTestFinished(close);

  const get = (url, headers = {}) => app.inject({ url, headers });
  const post = (url, fields, headers = {}) =>
    app.inject({
      method: 'POST',
      url,
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
      payload: String(new URLSearchParams(fields)),
    });
  /** Once the console has read all of the log, however slow the machine. */
  async function page(url) {
    for (;;) {
      const { body } = await get(url);
      if (!/has not yet read all|is opening its copy|is waiting for/.test(body)) return body;
    }
  }
  return { get, post, page, close, read: async (url) => wordsOf(await page(url)) };
}

/** Starts `serve` for a `user()`, and waits until it listens. */
export async function serving(me, args, options) {
  const running = me.start(['serve', ...args], options);
  await eventually(() => running.stderr).toMatch(/"started"}\n/);
  const logs = () => jsonLines(running.stderr.slice(0, running.stderr.lastIndexOf('\n')));
  const { url, tokenFile } = logs().find(({ msg }) => msg === 'started');
  const stop = () => (running.child.kill('SIGTERM'), running.ended);
  return { url, tokenFile, logs, stop };
}
