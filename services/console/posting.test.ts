import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TOKEN, consoleOf, linksIn, wordsOf } from '../../test/support/console.js';
import { firm } from '../../test/support/embedded.js';
import { ledgerCsv } from '../../test/support/records.js';
import { fixture } from '../../test/support/scratch.js';

const SIGNED = { name: 'Controller', token: TOKEN };

async function reviewing(options, fields = {}) {
  const us = await firm({ partitions: 2 });
  await us.drop(readFileSync(fixture('scenarios/five-rows.csv')));
  const site = consoleOf(us, options);
  const proof = (await site.post('/proof', fields)).headers.location;
  await site.page(proof);
  return { us, site, proof };
}

test('posting needs the token and a name; two clicks post once and start one batch', async () => {
  const batches = [];
  const { us, site, proof } = await reviewing({ processBatch: async (runId) => batches.push(runId) });
  const post = (fields) => site.post(`${proof}/post`, fields);
  const refusals = [
    await post({ name: 'Controller' }),
    await post({ ...SIGNED, token: `${TOKEN}x` }),
    await post({ token: TOKEN }),
  ];
  expect(refusals.map(({ statusCode }) => statusCode)).toEqual([403, 403, 400]);
  expect(refusals.map(({ body }) => body).join()).not.toContain(TOKEN);
  expect((await site.get(`${proof}/post?${new URLSearchParams(SIGNED)}`)).statusCode).toBe(404);
  expect(await us.journal()).toEqual([]);

  const clicks = await Promise.all([post(SIGNED), post(SIGNED)]);
  const journal = await us.journal();
  const { runId } = journal[0];
  expect(journal).toHaveLength(3);
  expect(clicks.map(({ headers }) => headers.location)).toEqual([`/runs/${runId}`, `/runs/${runId}`]);
  expect(await site.read(proof)).toContain(`This proof was posted as run ${runId} by Controller.`);
  expect(await site.read('/runs')).toContain('2 runs');
  expect((await site.get(`/search?q=${journal[1].id.toLowerCase()}`)).headers.location).toBe(
    `/entries/${journal[1].id}`,
  );
  await site.close();
  expect(batches).toEqual([runId]);
});

test.for([
  ['has no accounts', { settings: {} }, {}, 'no gains and losses accounts'],
  [
    'has an account that the batch cannot hold',
    { processBatch: async () => {} },
    { gainsAccount: '7'.repeat(40) },
    'F0911Z1',
  ],
])('a proof that %s is not posted', async ([, options, fields, cause]) => {
  const { us, site, proof } = await reviewing(options, fields);
  const { statusCode, body } = await site.post(`${proof}/post`, SIGNED);
  expect([statusCode, wordsOf(body)]).toEqual([400, expect.stringContaining(cause)]);
  expect(await us.journal()).toEqual([]);
});

test("the form's faults are shown beside their fields, and make no run", async () => {
  const site = consoleOf(await firm());
  const { statusCode, body } = await site.post('/proof', {
    kind: 'unrealized',
    currency: 'euro',
    glDate: '2025-02-30',
    account: 'a\nb',
  });
  expect(statusCode).toBe(400);
  expect(wordsOf(body)).toMatch(
    /Account Use at most .* Currency Give a code .* As of Say which day .* G\/L date Give a date/,
  );
  expect(await site.read('/runs')).toContain('0 runs');
});

test("a run's files show it as it was, and only a report goes back to the books of that time", async () => {
  const settings = {
    gainsAccount: '7510',
    lossesAccount: '7520',
    closedThrough: '2025-01-31',
  };
  const { us, site, proof } = await reviewing({ settings });
  const run = (await site.post(`${proof}/post`, SIGNED)).headers.location;
  await us.drop(ledgerCsv([['2025-01-03', 'LATE', '-900.00', '-1000.00']]));
  await us.client.waitUntilValued();

  const endings = async (page) =>
    linksIn(await site.page(page), `${page}/download/`).map((to) => to.split('/').at(-1));
  expect(await endings(proof)).toEqual(['html', 'xlsx']);
  expect(await endings(run)).toEqual(['html', 'xlsx', 'f0911z1.csv', 'csv', 'json', 'journal']);
  expect((await site.get(`${proof}/download/csv`)).statusCode).toBe(404);
  expect(readdirSync(join(us.dir, 'stores'), { recursive: true }).join()).not.toContain('reader');

  const file = (ending) => site.get(`${run}/download/${ending}`);
  const entries = (await file('json')).json();
  expect(entries).toEqual(await us.journal());
  expect(entries[0]).toMatchObject({
    glDate: '2025-02-01',
    lines: [{ glAccount: '7AB000001', debit: '56.00' }, { glAccount: '7510' }],
  });
  for (const ending of ['csv', 'journal', 'f0911z1.csv']) expect((await file(ending)).body).toContain('7520');
  expect((await file('xlsx')).rawPayload.subarray(0, 2).toString()).toBe('PK');
  const report = await file('html');
  expect(report.headers['content-disposition']).toMatch(/^attachment; filename="R\w+\.html"$/);
  expect(wordsOf(report.body)).toMatch(/requested by Controller .* Net posted in this run, USD 50.00/);
  expect(report.body).not.toContain('LATE');
});

test('an export that cannot be made is a page that says why, not an empty file', async () => {
  const { site, proof } = await reviewing({}, { gainsAccount: '7'.repeat(40) });
  const run = (await site.post(`${proof}/post`, SIGNED)).headers.location;
  await site.page(run);
  const { statusCode, headers, body } = await site.get(`${run}/download/f0911z1.csv`);
  expect([statusCode, headers['content-disposition']]).toEqual([400, undefined]);
  expect(body).toContain('F0911Z1');
});
