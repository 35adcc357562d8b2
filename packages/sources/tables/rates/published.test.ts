import { expect, test } from 'vitest';
import { unindented } from '../../../../test/support/ledger-files.js';
import { readAll, refusal } from '../../../../test/support/tables.js';

/** The table, then each rate with its direction, as `1.10 USD/EUR`. */
async function rates(text, chunkBytes = undefined) {
  const { table, rows } = await readAll(unindented(text), {}, chunkBytes);
  const lines = rows.flatMap(({ date, tableCurrency, inverse, quotes }) =>
    quotes.map((quote) => {
      const pair = [tableCurrency, quote.currency];
      return `${date.slice(8)} ${quote.rate} ${((quote.inverse ?? inverse) ? pair.reverse() : pair).join('/')}`;
    }),
  );
  return [table.table, ...lines].join(', ');
}

const envelope = (days) => `<?xml version="1.0"?>
  <gesmes:Envelope xmlns:gesmes="urn:gesmes" xmlns="urn:eurofxref"><Cube>
  ${days}
  </Cube></gesmes:Envelope>`;
const XML = envelope(
  `<Cube time='2025-01-03'><Cube currency='USD' rate='1.10'/><Cube currency='JPY' rate='160.5'/></Cube>`,
);
const SDMX = 'KEY,FREQ,CURRENCY,CURRENCY_DENOM,EXR_TYPE,EXR_SUFFIX,TIME_PERIOD,OBS_VALUE,TITLE';
const ECB = 'ECB, 03 1.10 USD/EUR, 03 160.5 JPY/EUR';
const FED = 'FED, 03 1.10 USD/EUR, 03 157.2 JPY/USD, 03 7.3 CNY/USD';

test.each([
  ["the ECB's XML", XML, ECB],
  [
    "the ECB's portal, by rows",
    `${SDMX}\nk,D,USD,EUR,SP00,A,2025-01-01,,t\nk,D,USD,EUR,SP00,A,2025-01-03,1.10,t\nk,D,JPY,EUR,SP00,A,2025-01-03,160.5,t`,
    ECB,
  ],
  [
    "the ECB's portal, by columns",
    `"DATE","TIME PERIOD","US dollar/Euro (EXR.D.USD.EUR.SP00.A)","Yen/Euro (EXR.D.JPY.EUR.SP00.A)"
     "2025-01-01","01 Jan 2025"
     "2025-01-03","03 Jan 2025","1.10","160.5"`,
    ECB,
  ],
  [
    "the ECB's columns in another order",
    'JPY,Date,USD\n160.5,2025-01-03,1.10',
    'ECB, 03 160.5 JPY/EUR, 03 1.10 USD/EUR',
  ],
  [
    'FRED',
    'observation_date,DEXUSEU,DEXJPUS,DEXCHUS,DGS10\n2025-01-01,,.,,\n2025-01-03,1.10,157.2,7.3,4.5',
    FED,
  ],
  [
    "the Board's own download",
    `"Series Description","Euro","Yen","Yuan"
     "Multiplier:","1","1","1"
     "Time Period","RXI$US_N.B.EU","RXI_N.B.JA","RXI_N.B.CH"
     2025-01-01,ND,ND,ND
     2025-01-03,1.10,157.2,7.3`,
    FED,
  ],
  [
    "the Bank of Canada's CSV",
    `"SERIES"
     "id","label","description"
     "FXEURCAD","EUR/CAD","euro"

     "OBSERVATIONS"
     "date","FXEURCAD","FXVNDCAD"
     "2025-01-03","1.540",""`,
    'BOC, 03 1.540 CAD/EUR',
  ],
  [
    "the Bank of Canada's JSON",
    '{"terms":{},"observations":[{"d":"2025-01-03","FXEURCAD":{"v":"1.540"}}]}',
    'BOC, 03 1.540 CAD/EUR',
  ],
  [
    "NBP's series",
    '{"table":"A","code":"EUR","rates":[{"no":"1","effectiveDate":"2025-01-03","mid":4.2000}]}',
    'NBP, 03 4.2000 PLN/EUR',
  ],
  [
    "NBP's tables",
    '\uFEFF[ {"table":"B","effectiveDate":"2025-01-03","rates":[{"code":"VND","mid": 0.00016},{"code":"IRR","mid":9.7E-05}]}]',
    'NBP, 03 0.00016 PLN/VND, 03 0.000097 PLN/IRR',
  ],
])('%s', async (_, text, expected) => {
  for (const chunkBytes of [65_536, 3]) expect(await rates(text, chunkBytes)).toBe(expected);
});

test.each([
  [XML.slice(0, -30), 'is not well-formed XML, or is cut short'],
  [XML.replace('1.10', '1,10'), 'line 3: expected a rate for USD, found "1,10"'],
  [envelope(''), 'has no rates'],
  [`${SDMX}\nk,M,USD,EUR,SP00,A,2025-01,1.1,t`, 'line 2 (FREQ): expected D'],
  [`${SDMX}\nk,D,USD,GBP,SP00,A,2025-01-03,1.1,t`, 'line 2 (CURRENCY_DENOM): expected EUR'],
  ['Date,GBP,USD\n2025-01-02,1.17,0.92', '(GBP): 1.17 is no rate per euro'],
  ['DATE,DEXUSEU\n2025-01-01,1.1\n2025-02-01,1.2\n2025-03-01,1.3', 'seem to be averages'],
  ['DATE,DEXUSEU_PCH\n2025-01-02,0.3', 'is not a file we know'],
  ['{"table":"C","code":"EUR","rates":[{"bid":4.1,"ask":4.3}]}', 'table C of buying and selling rates'],
  ['{"table":"A","code":"EUR","rates":[{"effectiveDate":"2025-01-03","mid":0}]}', 'expected a rate for EUR'],
  ['{"table":"A","code":"EUR","rates":[', 'is not well-formed JSON'],
  ['{"transactions":[]}', 'is JSON, but has neither'],
])('refuses file %#', async (text, message) => expect(await refusal(unindented(text))).toContain(message));
