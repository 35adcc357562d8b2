/** Decoding FT90 and GACT to typed, checked records, beside a library that cuts the same fields as text. */
import assert from 'node:assert/strict';
import { Parser } from '@evologi/fixed-width';
import { encodeFile, encodeRecord, readPershing } from '../../dist/packages/sources/pershing/index.js';
import { isField } from '../../dist/packages/sources/pershing/layout.js';
import { tablesOf } from '../../dist/packages/sources/pershing/table.js';
import { median, seeded, sized } from './tools.js';

const CHUNK = 64 * 1024;
const RUNS = 7;

/** Medians in records a second. */
export async function benchDecode() {
  return [
    await compare('Decoding FT90', 'FT90', 'A', sized(200_000), ft90),
    await compare('Decoding GACT messages', 'GACT', 'message', sized(50_000), gact),
  ];
}

async function compare(name, form, recordType, count, make) {
  const random = seeded(8);
  const made = Array.from({ length: count }, (_, i) => make(i + 1, random));
  const expected = made.reduce((sum, { netAmount }) => sum + cents(netAmount), 0);
  const lines = made.splice(0).map((fields) => encodeRecord(form, recordType, fields));
  const details = Buffer.from(`${lines.join('\n')}\n`);
  const file = form === 'GACT' ? details : Buffer.from(encodeFile(form, { dataDate: '2025-12-31' }, lines));
  lines.length = 0;

  const rates = { ours: [], peer: [] };
  // The peer is spared the header and trailer, which it cannot tell from details.
  const sides = { ours: () => ours(file), peer: () => peer(details, tablesOf(form).get(recordType)) };
  for (let run = 0; run <= RUNS; run++) {
    for (const [side, read] of Object.entries(sides)) {
      const started = performance.now();
      const totals = await read();
      if (run > 0) rates[side].push(count / ((performance.now() - started) / 1000));
      assert.deepEqual(totals, { count, sum: expected });
    }
  }
  return { name, ours: median(rates.ours), peer: median(rates.peer), unit: 'records/s' };
}

async function ours(content) {
  const bytes = async function* () {
    yield* chunks(content);
  };
  const file = await readPershing({ name: 'bench', head: content.subarray(0, CHUNK), bytes });
  const totals = { count: 0, sum: 0 };
  for await (const records of file.records()) {
    totals.count += records.length;
    for (const { fields } of records) totals.sum += cents(fields.netAmount);
  }
  return totals;
}

/** It cuts no sign columns and checks nothing. */
function peer(content, { parts }) {
  const fields = parts
    .filter((part) => isField(part) && part.kind !== 'flag')
    .map(({ name, from, to }) => ({ property: name, column: from, width: to - from + 1 }));
  const parser = new Parser({ eol: '\n', encoding: 'latin1', allowLongerLines: true, fields });
  const totals = { count: 0, sum: 0 };
  for (const chunk of chunks(content)) {
    for (const record of parser.write(chunk)) {
      totals.count++;
      totals.sum += cents(record.netAmount);
    }
  }
  return totals;
}

function* chunks(content) {
  for (let at = 0; at < content.length; at += CHUNK) yield content.subarray(at, at + CHUNK);
}

/** The last two digits: a checksum that costs both sides next to nothing. */
function cents(amount) {
  return (amount.charCodeAt(amount.length - 2) - 48) * 10 + amount.charCodeAt(amount.length - 1) - 48;
}

function trade(sequenceNumber, random) {
  const sign = random(2) ? '-' : '';
  const money = (digits, places) =>
    `${random(10 ** digits)}.${String(random(10 ** places)).padStart(places, '0')}`;
  const day = `2025-${String(1 + random(12)).padStart(2, '0')}-${String(1 + random(28)).padStart(2, '0')}`;
  const fields = {
    sequenceNumber,
    cusip: `G${1_000_000 + random(5000)}B`,
    ibdNumber: '7AB',
    ipNumber: 'A10',
    referenceNumber: String(100_000 + random(900_000)),
    buySell: sign ? 'S' : 'B',
    tradeDate: day,
    settlementDate: day,
    quantity: `${sign}${1 + random(10_000)}`,
    price: money(3, 4),
    principal: sign + money(6, 2),
    netAmount: sign + money(6, 2),
    parKeyCode: '10',
    marketCode: '4',
    blotterCode: '1',
    sourceCode: 'TRD',
  };
  return { fields, day, sign, money, account: `7AB${100_000 + random(1000)}` };
}

function ft90(sequenceNumber, random) {
  const { fields, day, money, account } = trade(sequenceNumber, random);
  return Object.assign(fields, {
    accountNumber: account,
    entryDate: day,
    tradeInterest: money(3, 2),
    otherMoney: '0',
    customerDetails: `CONTRA BROKER ${random(1000)}`,
    dataDate: '2025-12-31',
  });
}

/** As a mainframe writes them, amounts that do not apply are zeros and not blanks. */
const GACT_ZEROS = tablesOf('GACT')
  .get('message')
  .parts.filter(({ kind }) => kind === 'decimal')
  .map(({ name }) => [name, '0']);

function gact(sequenceNumber, random) {
  const { fields, day, sign, money, account } = trade(sequenceNumber, random);
  return Object.assign(Object.fromEntries(GACT_ZEROS), fields, {
    messageDate: day,
    messageTime: '093000',
    accountNumber: `${account}1`,
    symbol: `SYM${random(5000)}`,
    transactionType: 'T',
    processDate: day,
    priceCurrency: 'EUR',
    netAmountUsd: sign + money(6, 3),
    principalUsd: sign + money(6, 3),
    commissionUsd: money(3, 2),
    commission: money(3, 2),
    securityCurrency: 'EUR',
    tradeCurrency: 'EUR',
    settlementCurrency: 'EUR',
    usdRate: money(0, 6),
    usdMultiplyDivide: 'M',
    descriptionLines: 2,
    description1: `EXAMPLE HOLDING ${random(5000)}`,
    description2: 'ORDINARY SHARES',
  });
}
