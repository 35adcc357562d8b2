import { expect, test } from 'vitest';
import { consoleOf, linksIn } from '../../../test/support/console.js';
import { FINAL, firm } from '../../../test/support/embedded.js';
import { ACCOUNT, ledgerCsv } from '../../../test/support/records.js';

const LEDGER = `/ledger?account=${ACCOUNT}&currency=EUR`;

async function twoMonths() {
  const us = await firm({ partitions: 2 });
  const january = await us.drop(
    ledgerCsv([
      ['2025-01-02', 'INV-1', '1000.00', '1100.00'],
      ['2025-01-10', 'INV-2', '500.00', '560.00'],
      ['2025-01-15', 'PAY-3', '-1200.00', '-1380.00'],
    ]),
    'january.csv',
  );
  const february = [
    ['2025-02-05', 'PAY-4', '-100.00', '-108.00'],
    ['2025-02-06', 'INV-5', '70.00', '77.00', { account: 'OTHER' }],
  ];
  await us.drop(ledgerCsv(february), 'february.csv');
  await us.client.waitUntilValued();
  return { us, january, site: consoleOf(us) };
}

/** The documents of a ledger's movements, in the order shown. */
const documentsIn = (words) => /Movements and differences(.*)Lot queue/.exec(words)[1].match(/(INV|PAY)-\d/g);

test('movements have a running balance, which a period, a search or an order does not change', async () => {
  const { site } = await twoMonths();
  expect(await site.read(LEDGER)).toMatch(
    /PAY-4 −100.00 200.00 .* PAY-3 −1,200.00 300.00 .* INV-2 500.00 1,500.00 .* INV-1 1,000.00 1,000.00 /,
  );
  const january = await site.read(`${LEDGER}&period=2025-01&sort=Amount+EUR`);
  expect(documentsIn(january)).toEqual(['PAY-3', 'INV-2', 'INV-1']);
  expect(january).toContain('INV-2 500.00 1,500.00');
  expect(documentsIn(await site.read(`${LEDGER}&sort=Date`))).toEqual(['INV-1', 'INV-2', 'PAY-3', 'PAY-4']);
  expect(documentsIn(await site.read(`${LEDGER}&sort=constructor&q=february`))).toEqual(['PAY-4']);
  expect(await site.read(`${LEDGER}&period=2025-03`)).toContain('No movement in March 2025.');
  expect((await site.get(`${LEDGER}&period=2025-13`)).statusCode).toBe(400);
});

test("ledgers show one month's own figures or those to date, and say which", async () => {
  const { us, site } = await twoMonths();
  await us.client.run({ ...FINAL, cutOff: '2025-01-31' });
  expect(await site.read('/ledgers')).toMatch(
    /Gains to date, USD .* Net not yet posted, USD 7AB000001 EUR Due 4 200.00 224.00 56.00 4.00 −4.00 /,
  );
  expect(await site.read('/ledgers?period=2025-01')).toMatch(
    /1 ledger .* Balance at 2025-01-31 .* EUR 3 300.00 336.00 56.00 0.00 56.00 $/,
  );
  expect(await site.read('/ledgers?period=2025-02&sort=Balance+at+2025-02-28')).toMatch(
    /Net in 2025-02, USD OTHER EUR 1 70.00 .* 7AB000001 EUR 1 200.00 224.00 0.00 4.00 −4.00 $/,
  );
  expect(await site.read('/runs?period=2025-01')).toContain('All ledgers, up to 2025-01-31');
  expect(await site.read('/runs?period=2025-02')).toContain('No run in February 2025.');
});

test('search finds a document, an amount in either currency or sign, a difference and a file', async () => {
  const { site, january } = await twoMonths();
  const found = async (q) =>
    (await site.read(`/search?${new URLSearchParams({ q })}`)).match(/(INV|PAY)-\d(?= \w+\.csv)/g);
  for (const q of ['pay-3', '1200', '−1,200.00', '1380.0', '56.00', 'january pay'])
    expect(await found(q), q).toEqual(['PAY-3']);
  expect(await found('february.csv')).toEqual(['PAY-4', 'INV-5']);
  expect(await found('120')).toBeNull();
  expect(linksIn(await site.page('/search?q=inv-1'), '/files/')).toEqual([`/files/${january}`]);
  expect(await site.read(`/files/${january}`)).toMatch(
    /january.csv Accepted .* 3 movements .* PAY-3 .* INV-2 .* INV-1 /,
  );
  expect((await site.get('/search?q=other+eur')).headers.location).toBe('/ledgers?q=other+eur');
});

test('rates are shown as they are used: at the month-end, and for a movement of each day', async () => {
  const { us, site } = await twoMonths();
  expect(await site.read('/rates')).toContain('No table has a rate for EUR in this month');
  await us.drop('date,currency,rate\n2025-01-20,EUR,1.14\n2025-01-30,EUR,1.15\n');
  expect(await site.read('/rates?period=2025-01')).toMatch(
    /EUR 1.1500 own 2025-01-30 none .* 2025-01-27 1.1400 own 2025-01-20 2025-01-28 none /,
  );
});
