import { expect, test } from 'vitest';
import { consoleOf, linksIn } from '../../../../test/support/console.js';
import { FINAL, firm } from '../../../../test/support/embedded.js';
import { ACCOUNT, ft90File, gactMessage, ledgerCsv, nightlyGact } from '../../../../test/support/records.js';
import { retract } from '../../commands/index.js';

const shown = (figure) => figure.replace('-', '−').replace(/\B(?=(\d{3})+\.)/g, ',');
const ledgerOf = (account = ACCOUNT) => `/ledger?${new URLSearchParams({ account, currency: 'EUR' })}`;

test.for([1, 2, 3])(
  'history %i: every entry ties to its differences, and what is due is what a proof finds',
  async (seed) => {
    const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
    const day = () => `2025-01-${10 + below(15)}`;
    const us = await firm({ partitions: 3 });
    const site = consoleOf(us);
    const accounts = [ACCOUNT, 'A/B', 'A', '..'];
    const files = [];
    for (let round = 0; round < 6; round++) {
      const rows = Array.from({ length: 14 }, () => {
        const size = (1 + below(900)) * (below(2) ? 1 : -1);
        const document = below(5) ? `D${below(4)}` : '';
        return [
          day(),
          document,
          `${size}.00`,
          (size * (1 + below(30) / 100)).toFixed(2),
          { account: accounts[below(4)] },
        ];
      });
      files.push(await us.drop(ledgerCsv(rows)));
      if (round === 4) await retract(us.pipeline, files[1]);

      const proof = await us.client.run({ summarize: true });
      const [gain, loss] = [proof.gain, proof.loss].map((amount) => shown((Number(amount) / 1e8).toFixed(2)));
      expect(await site.read('/')).toMatch(new RegExp(`Gains due, USD ${gain} .*Losses due, USD ${loss} `));
      const [due] = await proof.readEntries();
      expect(await site.read(`/entries/${due.id}`)).toContain('agrees with the entry');
      await us.run({ ...FINAL, summarize: below(2) === 0, cutOff: below(3) ? day() : null });
    }

    const journal = await us.journal();
    expect(journal.length).toBeGreaterThan(10);
    for (const { id } of journal) {
      const page = await site.page(`/entries/${id}`);
      expect(page, id).toContain('agrees with the entry');
      const [difference] = linksIn(page, '/difference');
      expect(linksIn(await site.page(difference), '/entries'), id).toContain(`/entries/${id}`);
    }
  },
);

const TRADES = Array.from({ length: 300 }, (_, n) => ({
  date: '2025-01-15',
  reference: `R${n}`,
  amount: `${n + 1}.00`,
}));

test.for([
  [
    'FT90',
    'C',
    ft90File(
      '2025-01-15',
      TRADES.map((trade) => ({ ...trade, rate: '1.1' })),
    ),
  ],
  [
    'GACT',
    'B',
    nightlyGact(
      '2025-01-15',
      TRADES.map((trade) => ({ ...trade, usd: trade.amount })),
    ),
  ],
])('an %s record A is shown with its %s, and with no other', async ([form, second, content]) => {
  const us = await firm({ partitions: 2 });
  const fileId = await us.drop(content);
  const site = consoleOf(us);
  const lines = content.split('\n');
  for (const line of [2, 256, 258, 600]) {
    const page = await site.page(`/records/${fileId}/${line}`);
    const raw = [...page.matchAll(/<span class="text">(.*?)<\/span>/g)].map(([, text]) => text).join('');
    expect(raw).toBe(lines[line - 1] + lines[line]);
    expect(page).toContain(`${form} record ${second}, line ${line + 1}`);
  }
  for (const line of [1, 602, 'x'])
    expect((await site.get(`/records/${fileId}/${line}`)).statusCode).toBe(404);
});

test('a lone message leads to its text, and its cancel to a withdrawn difference', async () => {
  const us = await firm();
  await us.drop(ledgerCsv([['2025-01-02', 'D1', '1000.00', '1100.00']]), 'opening.csv');
  const sale = { date: '2025-01-15', reference: 'R1', amount: '-400.00', usd: '-460.00' };
  await us.send(gactMessage(sale), gactMessage({ ...sale, at: '2025-01-16 090000', cancelCode: '1' }));
  await us.client.waitUntilValued();
  const site = consoleOf(us);
  const [difference] = linksIn(await site.page(ledgerOf()), '/difference');
  expect(await site.read(difference)).toContain('This revision withdraws the difference');
  const first = await site.page(`${difference}&revision=1`);
  const [message, lot] = linksIn(first, '/records');
  expect(await site.read(message)).toMatch(/GACT message .* referenceNumber R1 /);
  expect(await site.read(lot)).toContain(`${ACCOUNT},EUR,2025-01-02,D1,1000.00,1100.00`);
});

test('long lists are paged: lots of one difference, entries of one run, movements and exceptions', async () => {
  const us = await firm();
  const many = (row) => Array.from({ length: 1100 }, (_, n) => row(n));
  await us.drop(
    ledgerCsv([
      ...many((n) => ['2025-01-02', `IN${n}`, '1.00', '1.10']),
      ['2025-01-03', 'ALL', '-2200.00', '-2640.00'],
      ...many((n) => ['2025-01-04', `BACK${n}`, '1.00', '1.00']),
      ...many((n) => ['2025-01-04', `BARE${n}`, '1.00', '', { account: 'UNRATED' }]),
    ]),
  );
  const { runId, entries } = await us.run();
  const site = consoleOf(us);
  for (const page of [1, 21, 22, 45]) {
    const expected = entries.slice(25 * (page - 1), 25 * page).map(({ id }) => `/entries/${id}`);
    expect(linksIn(await site.page(`/runs/${runId}?page=${page}`), '/entries')).toEqual(expected);
  }
  expect(await site.read(`/runs/${runId}`)).toContain('keep 1 ledger out of this run: UNRATED EUR.');
  const [difference] = linksIn(await site.page(`${ledgerOf()}&q=all`), '/difference');
  expect(await site.read(`${difference}&page=22`)).toMatch(
    /1,100 lots used .* IN1099 .* Total 110.00 1,051–1,100 of 1,100/,
  );
  expect(await site.read(`${ledgerOf()}&page=999`)).toMatch(/ IN0 .* 2,201–2,201 of 2,201/);
  expect(await site.read('/exceptions?page=2')).toMatch(
    /Source Blocking UNRATED EUR [^:]*: BARE50 .* BARE99 .* 51–100 of 1,100/,
  );
  expect(await site.read('/')).toMatch(/keep 1 ledger out of what is due.* Net due, USD 330.00 /);
});

test('a run too long for one fetch is counted once as posted', async () => {
  const us = await firm();
  const sales = Array.from({ length: 9000 }, (_, n) => ['2025-01-03', `S${n}`, '-1.00', '-1.20']);
  await us.drop(ledgerCsv([['2025-01-02', 'D1', '9000.00', '9900.00'], ...sales]));
  await us.client.run(FINAL);
  expect(await consoleOf(us).read(ledgerOf())).toContain('Net due, USD 0.00 of 900.00 realized');
});

test("a revaluation's entries lead to the balance, the rate and the cost", async () => {
  const us = await firm();
  await us.drop(ledgerCsv([['2025-01-02', 'D1', '1000.00', '1100.00']]));
  await us.drop('date,currency,rate\n2025-01-31,EUR,1.04\n');
  const proof = await us.run({ ...FINAL, mode: 'proof', kind: 'unrealized', cutOff: '2025-01-31' });
  const entries = await (await us.client.post(proof.runId, {})).readEntries();
  const site = consoleOf(us);
  expect(entries).toHaveLength(2);
  for (const { id } of entries)
    expect(await site.read(`/entries/${id}`)).toMatch(
      /Value, USD 1,040.00 .* Cost, USD 1,100.00 Unrealized, USD −60.00 Posted before, USD 0.00/,
    );
  expect(await site.read('/')).toContain('Net due, USD 0.00');
});
