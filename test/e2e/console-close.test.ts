import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, test } from 'vitest';
import { browse, hasChromium, launch } from '../support/browser.js';
import { user } from '../support/cli.js';
import { serving } from '../support/console.js';
import { CLIENT_SECRET, identityProvider } from '../support/identity-provider.js';
import { gmonFile } from '../support/moneyline.js';
import { ACCOUNT, ledgerCsv } from '../support/records.js';

const JANUARY = ledgerCsv([
  ['2025-01-02', 'D1', '1000.00', '1100.00'],
  ['2025-01-10', 'D2', '500.00', '560.00'],
  ['2025-01-15', 'D3', '-1200.00', '-1380.00'],
]);
const FEBRUARY = ledgerCsv([
  ['2025-02-05', 'D4', '-100.00', '-118.00'],
  ['2025-02-06', 'D5', '200.00', '230.00'],
]);
/** It turns the sign of D5 round, which is a question. */
const CORRECTION = ledgerCsv([['2025-02-06', 'D5', '-200.00', '-230.00']]);
const RATES = 'date,currency,rate\n2025-01-31,EUR,1.15\n2025-02-28,EUR,1.20\n';

/** The provider must know the console's address before the console starts. */
async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describe.skipIf(!hasChromium)('in Chromium', () => {
  test('a preparer, and an approver on a phone, close two months under four eyes without a terminal', async () => {
    const url = `http://127.0.0.1:${await freePort()}`;
    const oidc = await identityProvider(url);
    const me = user();
    const accounts = {
      gainsAccount: '7510',
      lossesAccount: '7520',
      unrealizedGainsAccount: '7530',
      unrealizedLossesAccount: '7540',
    };
    me.configure({ ...accounts, cashAccounts: { [ACCOUNT]: '1110' }, oidc });
    await serving(me, ['--port', new URL(url).port], {
      env: { LOTSTREAM_OIDC_CLIENT_SECRET: CLIENT_SECRET },
    });
    const statusOf = async (path) => (await fetch(url + path)).status;
    expect(await Promise.all(['/healthz', '/metrics', '/', '/changes'].map(statusOf))).toEqual([
      200, 200, 401, 401,
    ]);

    const browser = await launch();
    async function person(login, width) {
      const window = await browse(browser, [url, oidc.issuer], { viewport: { width, height: 800 } });
      const { page, follow, press, shows } = window;
      await page.goto('/');
      await follow('Sign in');
      await page.getByLabel('Login').fill(login);
      await press('Log in');
      await shows(`${login}@firm.example`);
      async function fill(label, text, button) {
        await page.getByLabel(label, { exact: true }).fill(text);
        expect(await page.evaluate('document.documentElement.scrollWidth'), page.url()).toBe(width);
        await Promise.all([page.waitForEvent('load'), press(button)]);
      }
      const home = () => page.goto('/');
      return { ...window, fill, home };
    }
    const [preparer, approver] = [await person('preparer', 1280), await person('approver', 390)];

    async function upload(files, expected) {
      await preparer.home();
      await preparer.follow('Upload files');
      const buffers = Object.entries(files).map(([name, text]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(text),
      }));
      await preparer.page.getByLabel('Files', { exact: true }).setInputFiles(buffers);
      await preparer.press('See how they read');
      await preparer.shows(expected);
      await preparer.press('Accept');
      await preparer.follow('Back to the close');
    }
    async function prepare(step) {
      await preparer.home();
      await preparer.page.getByRole('link', { name: step, exact: true }).click();
      await preparer.press('Run the proof');
      await preparer.shows('It waits for an approver');
    }
    async function review(expected, comment = '', button = 'Approve and post') {
      await approver.home();
      await approver.follow('Review proof');
      await approver.shows(expected);
      await approver.fill('Comment', comment, button);
      await approver.shows(`${button === 'Reject' ? 'Rejected' : 'Approved'} by Approver`);
    }
    async function close(month, through) {
      await approver.home();
      await approver.follow(`Close ${month}`);
      await approver.fill('Reason', '', `Close through ${through}`);
      await approver.shows(`Period closed Done Closed through ${through}`);
    }

    await approver.follow('Four eyes are off');
    await approver.fill('Reason', 'Firm policy', 'Turn four eyes on');
    await approver.shows('Four eyes are on');

    // January has a refused file, a break, and a proof that is rejected.
    const gmon = gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-350.00' } });
    const broken = JANUARY.replace('500.00', 'five');
    await upload(
      { 'january.csv': JANUARY, 'rates.csv': RATES, '013125.GMON': gmon, 'broken.csv': broken },
      `${ACCOUNT} EUR 3 300.00`,
    );
    await preparer.shows('Close of January 2025');
    await preparer.follow('broken.csv');
    await preparer.fill('Reason', 'An earlier draft of january.csv', 'Dismiss this file');
    await preparer.home();
    await preparer.follow('See the breaks');
    await preparer.page.getByLabel('Open').check();
    await preparer.fill('Why the ticked breaks stand', 'Pershing uses its own rate', 'Save the note');

    await prepare('Run a proof');
    await review('Pershing uses its own rate', 'Not before the statement is in', 'Reject');
    await prepare('Run a proof');
    await review('net 56.00 USD');
    await prepare('Revalue');
    await review('net 9.00 USD');
    await close('January 2025', '2025-01-31');

    // February has a question, and a run that is reversed and posted again.
    await upload({ 'february.csv': FEBRUARY }, `${ACCOUNT} EUR 2 100.00`);
    await upload({ 'correction.csv': CORRECTION }, `${ACCOUNT} EUR 1 −200.00`);
    await preparer.follow('See the questions');
    await preparer.follow('Answer');
    await preparer.shows('february.csv line 3');
    await preparer.page.getByRole('radio', { name: /^replace/ }).check();
    await preparer.fill('Reason', 'The first export had the sign wrong', 'Answer');

    await prepare('Run a proof');
    await review('net 12.00 USD');
    await preparer.page.goto(approver.page.url());
    await preparer.fill('Reason', 'Posted too early', 'Prepare the reversal');
    await review('net −12.00 USD');
    await prepare('Run a proof');
    await review('net 12.00 USD');
    await approver.home();
    await approver.shows('There is nothing to revalue at 2025-02-28');
    await preparer.home();
    await preparer.follow('1 gap in the daily files');
    await preparer.page.getByLabel('Open').check();
    await preparer.fill('Why the ticked breaks stand', 'GMON was sent only once', 'Save the note');
    await close('February 2025', '2025-02-28');

    // Reopening needs both of them too.
    await preparer.home();
    await preparer.follow('reopen');
    await preparer.fill('Reason', 'To check a rate', 'Ask to reopen');
    await preparer.shows('Closed through 2025-02-28');
    await approver.home();
    await approver.follow('Reopen from 2025-02-01');
    await approver.fill('Comment', '', 'Approve');
    await close('February 2025', '2025-02-28');

    await approver.follow('Period report');
    await approver.shows('Report of February 2025 Closed');
    const [download] = await Promise.all([
      approver.page.waitForEvent('download'),
      approver.follow('Report to print and sign'),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('approver@firm.example');
    await preparer.follow('Audit');
    for (const reason of [
      'Firm policy',
      'An earlier draft',
      'its own rate',
      'the sign wrong',
      'Posted too early',
      'To check a rate',
    ])
      await preparer.shows(reason);

    const cash = (await me.journal()).map(({ glDate, lines }) => {
      const { debit, credit } = lines.find(({ glAccount }) => glAccount === '1110');
      return `${glDate} ${debit - credit}`;
    });
    expect(cash).toEqual([
      ...['2025-01-15 56', '2025-01-31 9', '2025-02-01 -9'],
      ...['2025-02-05 6', '2025-02-06 6', '2025-02-05 -6', '2025-02-06 -6', '2025-02-05 6', '2025-02-06 6'],
    ]);
    expect([...preparer.troubles, ...approver.troubles]).toEqual([]);
  }, 600_000);
});
