import { formatAmount, placesOf } from '../../packages/domain/money/index.js';
import { movementsOf, readStatements } from '../../packages/sources/statements/index.js';

export const IBAN = 'DE02100100109307118603';

const sizeOf = (amount) => amount.replace('-', '');
const isOut = (amount) => amount.startsWith('-');
const short = (date) => date.slice(2).replaceAll('-', '');

/**
 * Each writer takes statements as `{ opening: [date, amount], closing: [date, amount], entries, account, currency }`,
 * and an entry as `[date, amount, reference?]` or as its own text.
 */
export function mt940(...statements) {
  const money = (amount) => sizeOf(amount).replace('.', ',');
  const mark = (amount) => (isOut(amount) ? 'D' : 'C');
  return statements
    .flatMap(({ account = IBAN, currency = 'EUR', opening, closing, entries = [], id = closing[0] }) => {
      const balance = ([date, amount]) => mark(amount) + short(date) + currency + money(amount);
      const entry = ([date, amount, reference]) =>
        `:61:${short(date)}${short(date).slice(2)}${mark(amount)}${money(amount)}NTRFNONREF${reference ? `//${reference}` : ''}`;
      return [
        `:20:${id}`,
        `:25:${account}`,
        ':28C:1/1',
        `:60F:${balance(opening)}`,
        ...entries.map((each) => (typeof each === 'string' ? each : entry(each))),
        `:62F:${balance(closing)}`,
        '-\n',
      ].join('\n');
    })
    .join('');
}

const camtAmount = (amount, currency) =>
  `<Amt Ccy="${currency}">${sizeOf(amount)}</Amt><CdtDbtInd>${isOut(amount) ? 'DBIT' : 'CRDT'}</CdtDbtInd>`;

export const camtBalance = (type, [date, amount], currency = 'EUR') =>
  `<Bal><Tp><CdOrPrtry><Cd>${type}</Cd></CdOrPrtry></Tp>${camtAmount(amount, currency)}<Dt><Dt>${date}</Dt></Dt></Bal>`;

export const camtEntry = ([date, amount, reference], more = '', currency = 'EUR') =>
  `<Ntry>${camtAmount(amount, currency)}<Sts>BOOK</Sts><BookgDt><Dt>${date}</Dt></BookgDt>` +
  `${reference ? `<AcctSvcrRef>${reference}</AcctSvcrRef>` : ''}${more}</Ntry>`;

export function camt(...statements) {
  const body = statements.flatMap(
    ({ account = IBAN, currency = 'EUR', opening, closing, entries = [], more = '' }) => [
      `<Stmt><Id>${closing?.[0]}</Id><Acct><Id><IBAN>${account}</IBAN></Id><Ccy>${currency}</Ccy></Acct>`,
      (opening ? camtBalance('OPBD', opening, currency) : '') +
        (closing ? camtBalance('CLBD', closing, currency) : '') +
        more,
      ...entries.map((each) => (typeof each === 'string' ? each : camtEntry(each, '', currency))),
      '</Stmt>',
    ],
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>',
    ...body,
    '</BkToCstmrStmt></Document>\n',
  ].join('\n');
}

/** A group for each statement, dated by its closing balance: BAI2 has no other booking date. */
export function bai2(...statements) {
  const minor = (amount) => BigInt(amount.replace('.', ''));
  const groups = statements.map(({ account = IBAN, currency = 'EUR', opening, closing, entries = [] }) => {
    const total = [opening[1], closing[1], ...entries.map(([, amount]) => sizeOf(amount))].reduce(
      (sum, each) => sum + minor(each),
      0n,
    );
    const lines = [
      `02,FIRM,BANK,1,${short(closing[0])},2400,,2/`,
      `03,${account},${currency},010,${minor(opening[1])},,,015,${minor(closing[1])},,/`,
      ...entries.map(
        ([, amount, reference = '']) =>
          `16,${isOut(amount) ? 495 : 195},${minor(sizeOf(amount))},Z,${reference},,/`,
      ),
      `49,${total},${entries.length + 2}/`,
      `98,${total},1,${entries.length + 4}/`,
    ];
    return { total, lines };
  });
  const lines = groups.flatMap((group) => group.lines);
  const total = groups.reduce((sum, group) => sum + group.total, 0n);
  return [
    '01,BANK,FIRM,250201,0600,1,,,2/',
    ...lines,
    `99,${total},${groups.length},${lines.length + 2}/`,
    '',
  ].join('\n');
}

export const WRITERS = { 'camt.053': camt, MT940: mt940, BAI2: bai2 };

export function readText(content, settings = {}) {
  const bytes = Buffer.from(content);
  const source = { name: 'bank', head: bytes.subarray(0, 65_536), bytes: () => [bytes] };
  return readStatements(source, { places: placesOf, ...settings });
}

export const refusalOf = (content, settings) =>
  readText(content, settings).then(
    () => 'accepted',
    ({ message }) => message,
  );

export async function movementsIn(content, settings) {
  const { chains } = await readText(content, settings);
  return [...movementsOf(chains, { fileId: 'f', base: { code: 'USD', places: 2 } })];
}

/** The movements as lines such as `2025-01-10 -5.00 REF`, or `2025-01-31 95.00 closing`. */
export async function linesIn(content, settings) {
  return (await movementsIn(content, settings)).map(({ date, amount, balance, document }) =>
    [date, formatAmount(amount, 2), balance ?? document].filter(Boolean).join(' '),
  );
}
