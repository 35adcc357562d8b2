import { fastify } from 'fastify';
import { onTestFinished } from 'vitest';
import { intakeOf } from '../../packages/cli/commands/serve-uploads.js';
import { mountConsole } from '../../services/console/index.js';
import { eventually, jsonLines } from './cli.js';

export const TOKEN = 'a-token-for-the-tests';

/** A page's words, as a reader would take them in. */
export const wordsOf = (markup) =>
  markup
    .replace(/<\/?(a|b|bdi|span|code|mark)\b[^>]*>/g, '')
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
  const routes = [];
  app.addHook('onRoute', ({ method, url }) => method === 'HEAD' || routes.push(`${method} ${url}`));
  const settings = { gainsAccount: '7510', lossesAccount: '7520' };
  const stop = new AbortController();
  const following = mountConsole(app, {
    client,
    settings,
    intake: intakeOf(client.pipeline, () => ({}), []),
    token: TOKEN,
    address: '127.0.0.1',
    hosts: [],
    ...options,
  })(stop.signal);
  const close = () => (stop.abort(), following);
  onTestFinished(close);

  /** A browser that sends these headers with every request. */
  function visitor(own) {
    const get = (url, headers = {}) => app.inject({ url, headers: { ...own, ...headers } });
    const send = (url, payload, headers) =>
      app.inject({ method: 'POST', url, payload, headers: { ...own, ...headers } });
    const post = (url, fields, headers = {}) =>
      send(url, String(new URLSearchParams(fields)), {
        'content-type': 'application/x-www-form-urlencoded',
        ...headers,
      });
    /** `files` are contents by name. */
    async function upload(files) {
      const form = new FormData();
      for (const [name, content] of Object.entries(files)) form.append('files', new Blob([content]), name);
      const encoded = new Response(form);
      return send('/upload', Buffer.from(await encoded.arrayBuffer()), Object.fromEntries(encoded.headers));
    }
    /** Once the console has read all of the log, however slow the machine. */
    async function page(url) {
      for (;;) {
        const { body } = await get(url);
        if (!/has not yet read all|is opening its copy|console is waiting for/.test(body)) return body;
      }
    }
    return { get, post, upload, page, read: async (url) => wordsOf(await page(url)) };
  }
  return { ...visitor({}), visitor, routes, close };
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
