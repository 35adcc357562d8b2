import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { browse, hasChromium, launch } from '../support/browser.js';
import { user } from '../support/cli.js';
import { TOKEN, serving } from '../support/console.js';
import { ACCOUNT, gactMessage } from '../support/records.js';

const MARKUP = `<img src=x onerror="document.title='hit'"><script>document.title='hit'</script></td>&amp;`;
const DOCUMENT = '"><b>D3</b>';
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

const LEDGER = `account,currency,date,document,amount,base_amount,description
${ACCOUNT},EUR,2025-01-02,D1,1000.00,1100.00,Opening
${ACCOUNT},EUR,2025-01-10,D2,500.00,560.00,Coupon
${ACCOUNT},EUR,2025-01-15,${quoted(DOCUMENT)},-1200.00,-1380.00,${quoted(MARKUP)}
`;

describe.skipIf(!hasChromium)('in Chromium', () => {
  test('from a dropped file, past a stale proof, to a posted journal and back to the record', async () => {
    const me = user();
    const batchProcessor = { command: [process.execPath, '-e', ''] };
    me.configure({
      gainsAccount: '7510',
      lossesAccount: '7520',
      drop: { dir: 'inbox', settleSeconds: 0.1 },
      batchProcessor,
    });
    const server = await serving(me, ['--port', '0']);
    const token = readFileSync(server.tokenFile, 'utf8').trim();
    const { page, troubles, shows, follow } = await browse(await launch(), [server.url]);
    async function post(typedToken) {
      await page.getByLabel('Your name').fill('<i>Controller</i>');
      await page.getByLabel('Token').fill(typedToken);
      await page.keyboard.press('Enter');
    }

    // Files show up without a reload.
    await page.goto('/');
    await shows('No file has arrived yet');
    me.write('inbox/<u>january.csv', LEDGER);
    me.write('inbox/broken.csv', LEDGER.replace('500.00', 'five'));
    await shows('Net due, USD 56.00');
    await shows('Accepted <u>january.csv');
    await shows('broken.csv line 3');

    await follow('Run a proof');
    await page.getByLabel('Cut-off').fill('2025-01-31');
    await page.getByRole('button', { name: 'Run the proof' }).click();
    await shows('Posts exactly this entry, net 56.00 USD');
    const firstProof = page.url();

    // By keyboard to the ledger, where a late trade revises the difference under the reader's eyes.
    await page.waitForLoadState();
    await page.keyboard.press('/');
    await page.keyboard.type('7ab eur\n');
    await shows('1 ledger');
    await page.getByRole('link', { name: `${ACCOUNT} EUR` }).press('Enter');
    await shows(`${DOCUMENT} ${MARKUP}`);
    expect(await page.locator('main img, main script, main b').count()).toBe(0);
    expect(await page.locator('.chart .lot').count()).toBe(2);
    await page.getByRole('link', { name: '56.00' }).focus();
    const late = gactMessage({ date: '2025-01-12', reference: 'LATE', amount: '-200.00', usd: '-230.00' });
    expect((await me.attempt(['ingest', '-'], { input: late })).code).toBe(0);
    await shows('Net due, USD 62.00');
    expect(await page.locator('tr:has(:focus)').innerText()).toMatch(/revised\s*52.00/);

    await page.goto(firstProof);
    await shows('More has arrived since');
    await post('not the token');
    await shows("That is not the console's token");
    await post(token);
    await shows('This proof is out of date');
    expect(await me.journal()).toEqual([]);

    await follow('Run the proof again');
    expect(await page.getByLabel('Cut-off').inputValue()).toBe('2025-01-31');
    await page.getByRole('button', { name: 'Run the proof' }).click();
    await shows('Posts exactly these 2 entries, net 62.00 USD');
    await post(token);
    await shows('Posted 2 entries, exactly as reviewed');
    await shows('Asked for by <i>Controller</i>');
    await shows('The batch processor succeeded');

    const journal = await me.journal();
    expect(journal.map(({ document, lines }) => [document, lines[1].glAccount, lines[1].credit])).toEqual([
      ['LATE', '7510', '10.00'],
      [DOCUMENT, '7510', '52.00'],
    ]);
    expect((await me.events('gl.runs')).at(-1).request).toMatchObject({
      mode: 'final',
      requestedBy: '<i>Controller</i>',
    });
    const [download] = await Promise.all([page.waitForEvent('download'), follow('Journal for JD Edwards')]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(await me.ok('journal', '--format', 'f0911z1'));

    await follow(journal[1].id);
    await shows('agrees with the entry');
    await page.getByRole('link', { name: DOCUMENT }).last().click();
    await shows('revision 2 of 2');
    await shows('D2 <u>january.csv line 3 400.00');
    await follow('<u>january.csv line 4');
    await shows(`Description ${MARKUP}`);
    expect(await page.title()).toBe('<u>january.csv line 4 · lotstream');

    await follow('Overview');
    await shows('Nothing is due.');
    await shows('Live');
    const { code, stderr } = await server.stop();
    expect([code, server.logs().at(-1).msg]).toEqual([0, 'stopped']);
    expect(stderr).not.toContain(token);
    await shows('Not connected');
    expect(troubles).toEqual([]);
  });

  test('a console that others can reach asks for its token, then goes on to the page', async () => {
    const env = { LOTSTREAM_CONSOLE_TOKEN: TOKEN, LOTSTREAM_CONSOLE_HOSTS: 'books.example' };
    const server = await serving(user(), ['console', '--port', '0'], { env });
    const { page, troubles, shows } = await browse(await launch(), [server.url]);
    await page.goto('/runs');
    await page.getByLabel('Token').fill(TOKEN);
    await page.keyboard.press('Enter');
    await shows('There has been no run yet');
    await shows('Live');
    expect(troubles).toEqual([]);
  });
});
