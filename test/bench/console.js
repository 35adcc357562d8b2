// How long the console's pages take, with many ledgers and with one long one: `node test/bench/console.js`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { history, writeCsv } from './inputs.js';
import { CLI, POSTING, freshDir, lotstream, median, whole } from './tools.js';

const MOVEMENTS = 100_000;
const LEDGER = '/ledger?account=7AB000000&currency=EUR';

async function measure(ledgers) {
  const data = ['--data', freshDir()];
  const file = writeCsv(`${ledgers}.csv`, history(MOVEMENTS, ledgers).movements);
  const run = async (...args) =>
    `/runs/${/R\w{12}/.exec((await lotstream('run', ...args, ...data, '--detail', 'totals')).stdout)[0]}`;
  const proof = await run(file);
  const final = await run(...POSTING, '--summarize');

  const startedAt = performance.now();
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...data], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  try {
    const url = await new Promise((resolve) =>
      createInterface(server.stderr).on(
        'line',
        (line) => line.includes('"started"') && resolve(JSON.parse(line).url),
      ),
    );
    const get = async (path) => (await fetch(url + path)).text();
    while ((await get('/proof')).includes('has not yet read'));
    const figures = { 'Reading the log into empty stores': whole(performance.now() - startedAt) };

    /** The first view and the median of the next five. Gives the page's first link that starts so. */
    async function time(name, path, start = '/') {
      const times = [];
      let page;
      while (times.length < 6) {
        const askedAt = performance.now();
        const response = await fetch(url + path);
        page = await response.text();
        times.push(performance.now() - askedAt);
        assert.equal(response.status, 200, path);
      }
      figures[name] =
        `${whole(times[0])} / ${whole(median(times.slice(1)))} (${whole(page.length / 1000)} kB)`;
      return new RegExp(`href="(${start}[^"]*)"`).exec(page)[1].replaceAll('&amp;', '&');
    }
    await time('Checklist', '/');
    await time('Overview', '/overview');
    await time('Search of all movements', '/search?q=D99999');
    await time('Ledgers, searched', '/ledgers?q=000+eur');
    await time('Ledger with its charts', LEDGER);
    await time('Ledger, last page', `${LEDGER}&page=9999`);
    await time('Ledger, searched', `${LEDGER}&q=D5`);
    await time('Proof, last page of entries', `${proof}?page=9999`);
    const entry = await time('Final run', final, '/entries');
    const difference = await time('Summary entry', entry, '/difference');
    await time('Raw record', await time('Difference', difference, '/records'));
    return figures;
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

const [many, one] = [await measure(10_000), await measure(1)];
console.log('| Milliseconds | 10,000 ledgers | One ledger |\n|---|--:|--:|');
for (const name of Object.keys(many)) console.log(`| ${name} | ${many[name]} | ${one[name]} |`);
