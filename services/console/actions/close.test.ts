import { expect, test } from 'vitest';
import { TOKEN, consoleOf, linksIn, wordsOf } from '../../../test/support/console.js';
import { FINAL, firm } from '../../../test/support/embedded.js';
import { CLIENT_SECRET, identityProvider, signedIn } from '../../../test/support/identity-provider.js';
import { gmonFile } from '../../../test/support/moneyline.js';
import { ACCOUNT, ledgerCsv } from '../../../test/support/records.js';

const SIGNED = { name: 'Controller', token: TOKEN };
const END = '2025-01-31';

async function january() {
  const us = await firm({ partitions: 2 });
  await us.drop(
    ledgerCsv([
      ['2025-01-02', 'D1', '1000.00', '1100.00'],
      ['2025-01-15', 'D2', '-400.00', '-460.00'],
      ['2025-02-03', 'D3', '-100.00', '-118.00'],
    ]),
  );
  return us;
}

/** The titles of the steps that are still to do. */
const toDo = async (site) =>
  Array.from(
    (await site.page('/?period=2025-01')).matchAll(/<h2>(\w+)[^<]*<span class="badge warn">/g),
    ([, word]) => word,
  );

test('each step is done only while it holds for the month', async () => {
  const us = await january();
  const site = consoleOf(us);
  expect(await site.read('/')).toMatch(
    /Close of January 2025 .* net 20.00 USD in 1 ledger.* No closing rate for EUR.* Net due, USD 28.00/,
  );
  await us.client.run({ ...FINAL, cutOff: END });
  await us.drop(`date,currency,rate\n${END},EUR,1.15\n`);
  await us.drop(gmonFile(END, { [ACCOUNT]: { 1: '-700.00' } }));
  expect(await toDo(site)).toEqual(['Breaks', 'Open', 'Period']);

  const breaks = `/reconciliation/note?asOf=${END}`;
  const [, subject] = /name="break"\s+value="(\w+)"/.exec(await site.page(breaks.replace('/note', '')));
  await site.post(breaks, { ...SIGNED, break: subject, reason: 'Their rate' });
  const { request } = await us.client.run({ ...FINAL, kind: 'unrealized', cutOff: END });
  expect(await toDo(site)).toEqual(['Period']);
  await us.client.reverse(request.runId, { by: 'Controller', reason: 'Too early' }, 'final');
  expect(await toDo(site)).toEqual(['Open', 'Period']);
  await us.client.run({ ...FINAL, kind: 'unrealized', cutOff: END });

  // It changes the break's amount, what is due, and the balance that was revalued.
  await us.drop(ledgerCsv([['2025-01-20', 'LATE', '-50.00', '-58.00']]));
  expect(await toDo(site)).toEqual(['Breaks', 'Realized', 'Open', 'Period']);
  expect(wordsOf((await site.post(breaks, { ...SIGNED, break: subject, reason: 'Again' })).body)).toContain(
    'have changed since you saw them',
  );
  await us.drop(ledgerCsv([['2025-01-21', 'BARE', '5.00', '', { account: 'UNRATED' }]]));
  expect(await toDo(site)).toContain('Questions');
});

test('with steps to do a close needs a reason, and with entries due it needs force; a second click closes no more', async () => {
  const site = consoleOf(await january());
  const close = (fields, to = '/close/confirm?period=2025-01') => site.post(to, { ...SIGNED, ...fields });
  expect(wordsOf((await close({})).body)).toContain('Say why it is closed with steps still to do');
  expect(wordsOf((await close({ reason: 'Deadline' })).body)).toContain('Entries are due up to 2025-01-31');
  await close({ reason: 'Deadline', force: 'on' }, '/close/confirm');
  expect(await site.read('/')).toContain('No period has been closed yet');
  for (let click = 0; click < 2; click++)
    expect((await close({ reason: 'Deadline', force: 'on' })).statusCode).toBe(303);
  expect(await site.read('/')).toMatch(/Close of February 2025 Closed through 2025-01-31/);

  await site.post('/reopen/confirm', { ...SIGNED, from: '2025-01-01', reason: 'Entries were due' });
  expect(await site.read('/')).toContain('Close of January 2025');
  expect(
    wordsOf((await site.post('/four-eyes/set', { ...SIGNED, policy: 'on', reason: 'x' })).body),
  ).toContain('nobody could approve');
});

test('under four eyes nobody approves their own, by any route, and a namesake is another person', async () => {
  const us = await january();
  const oidc = { ...(await identityProvider('https://books.example')), clientSecret: CLIENT_SECRET };
  const site = consoleOf(us, { oidc });
  const [both, approver] = [await signedIn(site, 'both'), await signedIn(site, 'approver')];
  await both.post('/four-eyes/set', { policy: 'on', reason: 'Policy' });
  const proof = (await both.post('/proof', { cutOff: END, name: 'Somebody else' })).headers.location;
  expect(await both.read(proof)).toMatch(/Asked for by Approver \(both@.* other than its preparer/);
  for (const verb of ['approve', 'post'])
    expect((await both.post(`${proof}/${verb}`, {})).statusCode).toBeOneOf([400, 409]);
  expect((await consoleOf(us).post(`${proof}/post`, SIGNED)).statusCode).toBeOneOf([400, 409]);
  expect(await us.journal()).toEqual([]);

  await approver.post(`${proof}/approve`, { reason: 'Agrees' });
  const run = (await both.post(`${proof}/post`, {})).headers.location;
  expect(await both.read(run)).toMatch(
    /Posted 1 entry.* Approved by Approver \(approver@firm.example\) on .*Agrees/,
  );

  await both.post('/four-eyes/set', { policy: 'off', reason: 'Holidays' });
  const [request] = /\/requests\/\w+/.exec(await approver.page('/'));
  expect((await both.post(`${request}/approve`, {})).statusCode).toBe(400);
  expect(await both.read('/')).toContain('Four eyes are on');
  await approver.post(`${request}/approve`, {});
  expect(await both.read('/')).toContain('Four eyes are off');
});

test("a proof's page warns of a slip before it is posted, and a comment may have several lines", async () => {
  const site = consoleOf(await january());
  const proof = (await site.post('/proof', { cutOff: END, summarize: 'on', glDate: '2025-01-02' })).headers
    .location;
  expect(await site.page(proof)).toMatch(/banner warn[^<]*G\/L date before 2025-01-15/);
  await site.post(`${proof}/reject`, { ...SIGNED, reason: 'Wrong day.\r\nUse the last.' });
  expect(await site.read(proof)).toMatch(/Rejected by Controller on .*Wrong day. Use the last./);
  expect((await site.post(`${proof}/post`, SIGNED)).statusCode).toBe(409);
});

test("a month's report is a page and three files", async () => {
  const us = await january();
  await us.client.run({ ...FINAL, cutOff: END });
  const site = consoleOf(us);
  expect(await site.read('/report')).toMatch(/Report of January 2025 Open .* USD 20.00 /);
  const file = (ending) => site.get(`/report/download/${ending}?period=2025-01`);
  expect(wordsOf((await file('html')).body)).toContain('2025-01-01 to 2025-01-31');
  for (const ending of ['xlsx', 'zip']) {
    const { headers, rawPayload } = await file(ending);
    expect(headers['content-disposition']).toBe(`attachment; filename="report-2025-01.${ending}"`);
    expect(rawPayload.subarray(-22, -18).toString('latin1')).toBe('PK\x05\x06');
  }
});

test('one answer can be given to all the questions of a kind that a file raised', async () => {
  const us = await firm();
  const rows = (amount) => ['A', 'B', 'C', 'D'].map((name) => ['2025-01-10', name, amount, '110.00']);
  await us.drop(ledgerCsv(rows('100.00')));
  await us.drop(ledgerCsv(rows('100.00').filter((_, n) => n % 3 === 0)), 'again.csv');
  const site = consoleOf(us);
  const [question] = linksIn(await site.page('/exceptions?only=blocking'), '/question');
  expect(await site.read(question)).toContain('all 2 questions of this kind');
  const answer = (all) =>
    site.post(question.replace('?', '/answer?'), { ...SIGNED, choice: 'void', reason: 'Deleted', all });
  expect((await answer('3')).statusCode).toBe(400);
  await answer('2');
  expect(await site.read('/ledgers')).toContain('EUR Nothing due 2 200.00');
});
