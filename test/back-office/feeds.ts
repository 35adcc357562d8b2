/**
 * A history as each feed would report it. A delivery is a file or a lone message: its `content`, and by line the
 * `records` that say which transaction each is about.
 */
import { ft90File, gactMessage, nightlyGact } from '../support/records.js';
import { DAYS, movesForeignCash, versionOn } from './history.js';

export const money = (cents) => (cents / 100).toFixed(2);

const LAST_DAY = 38;
const days = (from, through) => Array.from({ length: through - from + 1 }, (_, n) => from + n);

/** What Pershing books on one day: new versions, cancels and, for trades that stand then, settlements. */
function bookedOn(day, transactions, { oneIn }, style) {
  const records = transactions.flatMap((transaction) => {
    const { versions, cancelledOn } = transaction;
    const made = versions.flatMap((version, at) => {
      if (version.day !== day || version.how === 'settlement') return [];
      const booking = {
        transaction,
        version,
        isCorrection: version.how === 'correction' || (at > 0 && style.marksRebills),
      };
      if (version.how !== 'rebill') return [booking];
      const cancel = { transaction, version: versions[at - 1], isCancel: true };
      return oneIn(2) ? [cancel, booking] : [booking, cancel];
    });
    return cancelledOn === day ? [...made, { transaction, version: versions.at(-1), isCancel: true }] : made;
  });
  const settling = transactions
    .map((transaction) => ({ transaction, version: versionOn(transaction, day), isSettlement: true }))
    .filter(({ version }) => version?.isTrade && version.cashDay === day);
  return [...records, ...settling];
}

function gactOf({ version, isCancel, isCorrection, isSettlement }, day, sequenceNumber, style) {
  const sign = isCancel && style.cancelsTurnSigns ? -1 : 1;
  const statesNoCash = isCancel && style.cancelsStateNoCash && version.isTrade && version.reference !== null;
  return {
    date: DAYS[version.cashDay],
    tradeDate: version.isTrade ? DAYS[version.tradeDay] : null,
    processDate: DAYS[day],
    type: !version.isTrade ? 'B' : isSettlement ? 'S' : 'T',
    reference: version.reference,
    amount: money(sign * version.amount),
    usd: `${money(sign * version.base)}0`,
    settlementCurrency: version.currency,
    accountNumber: `${version.account}${version.accountType}`,
    cusip: version.cusip,
    buySell: version.side,
    sourceCode: version.sourceCode,
    cancelCode: isCancel ? '1' : null,
    correctionCode: isCorrection ? '1' : null,
    sequenceNumber,
    ...(statesNoCash && { amount: '0', usd: null, settlementCurrency: null }),
  };
}

export function intraday(transactions, chance, style, from = 0, through = LAST_DAY) {
  const { oneIn } = chance;
  return days(from, through).flatMap((day) => {
    let second = 0;
    const sent = bookedOn(day, transactions, chance, style).flatMap((record, at) => {
      if (!(
        record.version.isOneMoment &&
        record.version.sourceCode === 'NRA' &&
        record.version.day === day &&
        record.version.how === 'first' &&
        !record.isCancel
      ))
        second++;
      const message = (hour) =>
        gactMessage({
          ...gactOf(record, day, at + 1, style),
          at: `${DAYS[day]} ${hour}${String(Math.floor(second / 60)).padStart(2, '0')}${String(second % 60).padStart(2, '0')}`,
        });
      const first = { content: message('09'), record };
      if (style.isClean || !oneIn(25)) return [first];
      // The queue delivers it again as it was, or the sender puts a new header on it.
      return [first, oneIn(2) ? first : { content: message('17'), record: { ...record, isResent: true } }];
    });
    if (sent.length === 0 || oneIn(2))
      return sent.map(({ content, record }) => ({ isLone: true, content, records: { 1: record } }));
    const records = Object.fromEntries(sent.map(({ record }, at) => [at + 1, record]));
    return [{ content: sent.map(({ content }) => content).join(''), records }];
  });
}

/** A file's A records are on the even lines. */
const byLine = (rows) => Object.fromEntries(rows.map((record, at) => [2 * at + 2, record]));

export function nightly(transactions, chance, style, from = 0, through = LAST_DAY) {
  return days(from, through).flatMap((day) => {
    const booked = bookedOn(day, transactions, chance, style);
    const content = nightlyGact(
      DAYS[day],
      booked.map((record, at) => gactOf(record, day, at + 1, style)),
    );
    const file = { content, records: byLine(booked) };
    // The same file, once more after a transfer that changed its line ends.
    const again = { ...file, content: content.replaceAll('\n', '\r\n') };
    return booked.length === 0 ? [] : chance.oneIn(20) ? [file, again] : [file];
  });
}

/** FT90 has no correction code and no account types, its Buy/Sell follows the cash, and each file holds the month so far. */
export function monthToDate(transactions, chance, style) {
  const recoded = transactions
    .filter(({ versions }) => !versions[0].isJournal)
    .map((transaction) =>
      Object.assign(transaction, {
        versions: transaction.versions.map((each, at) => (at > 0 ? { ...each, how: 'rebill' } : each)),
      }),
    );
  let rows = [];
  return days(0, LAST_DAY).flatMap((day) => {
    const month = DAYS[day].slice(0, 7);
    const booked = bookedOn(day, recoded, chance, style).filter(({ isSettlement }) => !isSettlement);
    rows = [
      ...rows.filter((row) => DAYS[row.day].startsWith(month)),
      ...booked.map((record) => ({ ...record, day })),
    ];
    const isLast = day === LAST_DAY || !DAYS[day + 1].startsWith(month);
    if (rows.length === 0 || !(isLast || chance.oneIn(4))) return [];
    // It is sorted by account and security, so a new row pushes others down.
    const place = ({ version }) => `${version.account} ${version.cusip}`;
    const listed = rows.toSorted((a, b) => place(a).localeCompare(place(b)));
    const lines = listed.map(({ version, isCancel, day: entered }) => ({
      date: DAYS[version.cashDay],
      tradeDate: DAYS[version.tradeDay ?? version.cashDay],
      entryDate: DAYS[entered],
      reference: version.reference,
      amount: money((isCancel && style.cancelsTurnSigns ? -1 : 1) * version.amount),
      rate: (version.rate / 10_000).toFixed(4),
      accountNumber: version.account,
      cusip: version.cusip,
      buySell: version.side && (version.amount < 0 ? 'B' : 'S'),
      sourceCode: version.sourceCode,
      tradeIndicator: isCancel ? 'XB' : null,
      c: { currency: version.currency, cusip: version.cusip },
    }));
    return [{ content: ft90File(DAYS[day], lines), records: byLine(listed) }];
  });
}

const csvOf = (rows) =>
  [
    'account,currency,date,document,amount,base_amount,description',
    ...rows.map(({ version: v }) =>
      [
        v.account,
        v.currency,
        DAYS[v.cashDay],
        v.reference ?? '',
        money(v.amount),
        money(v.base),
        v.sourceCode ?? v.cusip,
      ].join(),
    ),
    '',
  ].join('\n');

/** What was known to be held before a day, as a firm gives it when it goes live. */
export function openingBalance(transactions, day) {
  const sums = new Map();
  for (const version of transactions.map((each) => versionOn(each, day - 1)).filter(movesForeignCash)) {
    const { account, currency } = version;
    const sum = sums.get(account + currency) ?? {
      account,
      currency,
      cashDay: day - 1,
      reference: 'OPEN',
      amount: 0,
      base: 0,
    };
    if (version.cashDay < day)
      sums.set(account + currency, {
        ...sum,
        amount: sum.amount + version.amount,
        base: sum.base + version.base,
      });
  }
  const rows = [...sums.values()].map((version) => ({ version }));
  return { content: csvOf(rows), records: {} };
}

/**
 * Exports of a ledger system, where an amended row has simply changed or gone. Each covers the days since the last,
 * or everything, and reaches back to whatever has been amended.
 */
export function exportsOf(transactions, { between, oneIn }) {
  const isCumulative = oneIn(2);
  const files = [];
  for (
    let [last, day] = [-1, between(4, 9)];
    last < LAST_DAY;
    [last, day] = [day, Math.min(day + between(4, 9), LAST_DAY)]
  ) {
    const amended = transactions.filter((each) => versionOn(each, last) !== versionOn(each, day));
    const touched = amended.flatMap((each) => [versionOn(each, last), versionOn(each, day)]).filter(Boolean);
    const from = isCumulative
      ? 0
      : Math.min(last + 1 - between(0, 4), ...touched.map(({ cashDay }) => cashDay));
    const rows = transactions
      .map((transaction) => ({ transaction, version: versionOn(transaction, day) }))
      .filter(
        ({ version }) => version && !version.isJournal && from <= version.cashDay && version.cashDay <= day,
      )
      .sort((a, b) => a.version.cashDay - b.version.cashDay);
    if (rows.length > 0)
      files.push({ content: csvOf(rows), records: Object.fromEntries(rows.map((row, at) => [at + 2, row])) });
  }
  return files;
}

/** Extracts of F0911 by posting day. An amendment voids the document, and a new one takes its place. */
export function glExtracts(transactions, { between, oneIn }) {
  const marksOriginals = oneIn(2);
  const julian = (day) => 125_000 + (Date.parse(DAYS[day]) - Date.UTC(2024, 11, 31)) / 86_400_000;
  const rows = transactions.flatMap((transaction) =>
    transaction.versions.flatMap((version, at) => {
      if (!movesForeignCash(version)) return [];
      const row = {
        transaction,
        version,
        document: 10 * transaction.id + at + 1,
        voidedOn: transaction.versions[at + 1]?.day ?? transaction.cancelledOn,
      };
      const posted = { ...row, day: version.day, glDay: version.cashDay, sign: 1 };
      return row.voidedOn === null
        ? [posted]
        : [
            posted,
            {
              ...row,
              day: row.voidedOn,
              glDay: Math.max(row.voidedOn, version.cashDay),
              sign: -1,
              isCancel: true,
            },
          ];
    }),
  );
  const files = [];
  for (
    let [last, day] = [-1, between(4, 9)];
    last < LAST_DAY;
    [last, day] = [day, Math.min(day + between(4, 9), LAST_DAY)]
  ) {
    const isNew = (on) => on !== null && last < on && on <= day;
    const listed = rows.filter((row) => isNew(row.day) || (marksOriginals && isNew(row.voidedOn)));
    const lines = listed.map(({ version: v, document, glDay, sign, voidedOn }) =>
      [
        v.account,
        'JE',
        document,
        '00001',
        sign > 0 ? 1 : 2,
        julian(glDay),
        'AA',
        v.currency,
        sign * v.amount,
        sign * v.base,
        'P',
        voidedOn !== null && voidedOn <= day ? 'V' : '',
      ].join(),
    );
    const content = [
      'GLANI,GLDCT,GLDOC,GLKCO,GLJELN,GLDGJ,GLLT,GLCRCD,GLACR,GLAA,GLPOST,GLRE',
      ...lines,
      '',
    ].join('\n');
    if (listed.length > 0)
      files.push({ content, records: Object.fromEntries(listed.map((row, at) => [at + 2, row])) });
  }
  return files;
}
