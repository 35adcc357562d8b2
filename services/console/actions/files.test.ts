import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { intakeOf } from '../../../packages/cli/commands/serve-uploads.js';
import { TOKEN, consoleOf, linksIn, wordsOf } from '../../../test/support/console.js';
import { firm } from '../../../test/support/embedded.js';
import { ACCOUNT, ledgerCsv } from '../../../test/support/records.js';

const SIGNED = { name: 'Controller', token: TOKEN };
const JANUARY = ledgerCsv([
  ['2025-01-02', 'D1', '1000.00', '1100.00'],
  ['2025-01-15', 'D2', '-400.00', '-460.00'],
]);

test('an upload is shown as it reads, and reaches the books only when it is accepted with the token', async () => {
  const us = await firm();
  const site = consoleOf(us);
  const preview = (await site.upload({ '../../<b>styczeń.csv': JANUARY })).headers.location;
  expect(await site.read(preview)).toMatch(
    new RegExp(`&lt;b&gt;styczeń.csv Readable .* ${ACCOUNT} EUR 2 600.00`),
  );
  expect((await site.post(`${preview}/accept`, { name: 'Controller' })).statusCode).toBe(403);
  expect(await site.read('/files')).toContain('0 files');

  expect(wordsOf((await site.post(`${preview}/accept`, SIGNED)).body)).toContain(
    'Accepted &lt;b&gt;styczeń.csv',
  );
  expect(await site.read('/')).toContain('Due up to 2025-01-31: net 20.00 USD');
  expect(await site.read('/audit')).toContain('Controller ingest');
  expect((await site.post(`${preview}/accept`, SIGNED)).statusCode).toBe(404);
  expect(readdirSync(join(us.dir, 'uploads'))).toEqual([]);
});

test('what a table does not say is given on the page, and it is accepted as it was then shown', async () => {
  const site = consoleOf(await firm());
  const bare = 'date,document,debit,credit,rate\n2025-01-02,D1,,1000.00,1.10\n2025-01-15,D2,400.00,,1.15\n';
  const preview = (await site.upload({ 'bank.csv': bare })).headers.location;
  expect(await site.read(preview)).toMatch(/Would be refused .* Nothing can be accepted/);
  const options = '?asAccount=BANK&asCurrency=eur&signs=bank';
  const page = await site.page(preview + options);
  expect(wordsOf(page)).toContain('BANK EUR 2 600.00');
  await site.post(/method="post" action="([^"]*)"/.exec(page)[1].replaceAll('&amp;', '&'), SIGNED);
  expect(await site.read('/ledgers')).toContain('BANK EUR Due 2 600.00');
});

test('an upload with a file that is too large, or without one, is refused whole', async () => {
  const us = await firm();
  const site = consoleOf(us, { intake: intakeOf(us.pipeline, () => ({ limits: { fileBytes: 500 } }), []) });
  const large = await site.upload({ 'small.csv': JANUARY, 'large.csv': JANUARY.repeat(9) });
  expect([large.statusCode, wordsOf(large.body)]).toEqual([
    400,
    expect.stringContaining('large.csv is larger than'),
  ]);
  expect(wordsOf((await site.upload({})).body)).toContain('Choose a file');
  expect(readdirSync(join(us.dir, 'uploads'))).toEqual([]);
  expect((await site.get('/uploads/..%2Fstores')).statusCode).toBe(404);
});

test('a refused file stands on the checklist until it is dismissed with a reason, and a file can be retracted', async () => {
  const us = await firm();
  const fileId = await us.drop(JANUARY);
  await expect(us.drop(JANUARY.replace('400.00', 'four'), 'broken.csv')).rejects.toThrow();
  const site = consoleOf(us);
  expect(await site.read('/')).toMatch(/Files complete To do .* Refused and not dismissed: broken.csv/);
  const [broken] = linksIn(await site.page('/'), '/files/');
  expect((await site.post(`${broken}/dismiss`, SIGNED)).statusCode).toBe(400);
  expect((await site.post(`/files/${fileId}/dismiss`, { ...SIGNED, reason: 'x' })).statusCode).toBe(400);
  for (let click = 0; click < 2; click++)
    await site.post(`${broken}/dismiss`, { ...SIGNED, reason: 'A draft' });
  expect(await site.read('/')).toContain('Files complete Done');
  expect(await site.read('/audit?q=draft')).toMatch(/1 event .* Controller /);

  await site.post(`/files/${fileId}/retract`, { ...SIGNED, reason: 'Of another firm' });
  expect(await site.read('/ledgers')).toContain('0 ledgers');
  expect(await site.read('/audit?q=another')).toMatch(/1 event .* Controller retract /);
});
