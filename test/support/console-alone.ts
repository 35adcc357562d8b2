import { expect, test } from 'vitest';
import { eventually, user } from './cli.js';
import { TOKEN, linksIn, serving, wordsOf } from './console.js';
import { fixture } from './scratch.js';

/** What must hold of `serve console` on either log. `flags()` gives those of a fresh log. */
export function consoleAloneOn(flags) {
  test('the console alone stands in for the other services, tells of a failed batch, and stops cleanly', async () => {
    const me = user(flags());
    me.configure({
      gainsAccount: '7510',
      lossesAccount: '7520',
      batchProcessor: { command: [process.execPath, '-e', 'process.exit(7)'] },
    });
    const env = { LOTSTREAM_CONSOLE_TOKEN: TOKEN, LOTSTREAM_CONSOLE_HOSTS: 'books.example' };
    const { url, stop, logs, tokenFile } = await serving(me, ['console', '--port', '0'], { env });
    const headers = { authorization: `Bearer ${TOKEN}` };
    const post = (to, fields) => fetch(to, { method: 'POST', headers, body: new URLSearchParams(fields) });
    async function shows(path, text) {
      let page;
      await eventually(async () =>
        wordsOf((page = await (await fetch(new URL(path, url), { headers })).text())),
      ).toContain(text);
      return page;
    }
    for (const path of ['/healthz', '/readyz', '/metrics'])
      expect((await fetch(url + path)).status).toBe(200);
    expect([(await fetch(url)).status, tokenFile]).toEqual([401, undefined]);

    await me.ok('ingest', fixture('scenarios/five-rows.csv'));
    await shows('/', 'Net due, USD 50.00');
    const proof = (await post(`${url}/proof`, { summarize: 'on' })).url;
    await shows(proof, 'Posts exactly this entry');
    const run = (await post(`${proof}/post`, { name: 'Controller', token: TOKEN })).url;
    const [entry] = linksIn(await shows(run, 'exit code 7. The entries stay posted.'), '/entries');
    const [difference] = linksIn(await shows(entry, 'agrees with the entry 62.00 12.00'), '/difference');
    await shows(linksIn(await shows(difference, '2 lots used'), '/records')[0], 'Document D3');
    await shows(`${run}/download/html`, 'Net posted in this run, USD 50.00');
    await shows('/', 'Nothing is due.');

    const changes = await fetch(`${url}/changes`, { headers });
    expect(changes.headers.get('content-type')).toBe('text/event-stream');
    expect([(await stop()).code, logs().at(-1).msg]).toEqual([0, 'stopped']);
  });
}
