import { createHash } from 'node:crypto';
import { gactMessage, ledgerCsv } from '../support/records.js';

const ACCOUNTS = ['7AB000001', '7AB000002', '7AB000003', '7AB000004', '7AB000005'];
/** Places, and about what a hundred minor units are worth in cents. */
const CURRENCIES = { EUR: [2, 150], JPY: [0, 65], KWD: [3, 33] };

const idOf = (content) => createHash('sha256').update(content).digest('hex').slice(0, 32);

function decimal(units, places) {
  const digits = String(Math.abs(units)).padStart(places + 1, '0');
  const size = places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  return units < 0 ? `-${size}` : size;
}

/**
 * Makes up files and messages. Each has its `content` for the product, and for the auditor the `rows` or `rates`
 * that went into it. Few days and documents are used, so that late rows and corrections are common. No record is
 * ambiguous: what to make of such records is tested in test/rules, and here they would only block most ledgers.
 */
export function inputsFrom({ between, pick, oneIn, some }) {
  const ledgers = some(2, 4, () => ({ account: pick(ACCOUNTS), currency: pick(Object.keys(CURRENCIES)) }));
  const day = () => `2025-01-${between(10, 21)}`;
  const rows = [];
  const used = new Set();
  let serial = 0;

  /** No size comes twice, so that no record can be taken for a repeat of another. */
  function cash({ account, currency }, sign = pick([-1, 1])) {
    const [places, worth] = CURRENCIES[currency];
    let size = oneIn(4) ? 1000 : 10 * between(10, 9999);
    while (used.has(size)) size += 10;
    used.add(size);
    const units = sign * size;
    const cents = Math.round((units * worth * between(900, 1100)) / 100_000);
    return { account, currency, amount: decimal(units, places), base: decimal(cents, 2) };
  }

  const nameOf = ({ account, currency, date, document }) => [account, currency, date, document].join();
  const signOf = (earlier) => earlier && (earlier.amount.startsWith('-') ? -1 : 1);

  /** A new row, or a correction that keeps its sign. */
  function row() {
    const place = (oneIn(4) && pick(rows)) || {
      ...pick(ledgers),
      date: day(),
      document: `D${between(1, 6)}`,
    };
    const earlier = rows.find((other) => nameOf(other) === nameOf(place));
    const made = { ...place, ...cash(place, signOf(earlier)), voided: oneIn(12), held: oneIn(12) };
    rows.push(oneIn(40) ? { ...made, base: null } : made);
    return rows.at(-1);
  }

  function report(trade, codes = {}) {
    const time = `${(codes.cancelCode ? 16 : codes.correctionCode ? 14 : 10) + between(0, 1)}${between(10, 59)}00`;
    // GACT has room for two places.
    const amount = trade.currency === 'KWD' ? trade.amount.slice(0, -1) : trade.amount;
    const content = gactMessage({
      date: trade.date,
      reference: trade.document,
      amount,
      usd: trade.base,
      at: `2025-01-22 ${time}`,
      sequenceNumber: ++serial,
      accountNumber: `${trade.account}1`,
      settlementCurrency: trade.currency,
      ...codes,
    });
    return {
      content,
      row: { ...trade, amount, isCancel: Boolean(codes.cancelCode), time: `${time} ${1000 + serial}` },
    };
  }

  const newTrade = () => ({ date: day(), document: `T${++serial}`, ...cash(pick(ledgers)) });

  /** A trade, and now and then its correction and its cancel, in either order. */
  function lifeOfTrade() {
    let trade = newTrade();
    const reports = [report(trade)];
    if (oneIn(2))
      reports.push(report((trade = { ...trade, ...cash(trade, signOf(trade)) }), { correctionCode: '1' }));
    if (oneIn(3)) reports.push(report(trade, { cancelCode: '1' }));
    return oneIn(2) ? reports : reports.reverse();
  }

  const file = (topic, content, facts) => ({
    id: idOf(content),
    topic,
    content,
    rows: [],
    rates: [],
    ...facts,
  });

  return {
    ledgers,
    day,
    ledgerFile() {
      const made = [...new Map(some(1, 10, row).map((each) => [nameOf(each), each])).values()];
      if (oneIn(5)) made.sort((a, b) => b.date.localeCompare(a.date));
      const cells = made.map(({ date, document, amount, base, voided, held, ...ledger }) => {
        const more = { ...ledger, voided: voided ? 'V' : '', reference2: held ? 'H' : '' };
        return [date, document, amount, base ?? '', more];
      });
      return file('ledger.rows', ledgerCsv(cells), {
        rows: made.map((each, i) => ({ ...each, line: i + 2 })),
      });
    },
    badFile() {
      const { content } = this.ledgerFile();
      return file('ledger.rows', `${content}7AB000001,EUR,2025-02-30,D9,1.00,1.10,,\n`, { isBad: true });
    },
    messageFile() {
      const made = some(2, 3, lifeOfTrade).flat();
      const lines = made.map(({ row }, i) => ({ ...row, line: i + 1 }));
      return file('pershing.gact', made.map(({ content }) => content).join(''), { rows: lines });
    },
    rateFile() {
      const rates = [...new Set(some(1, 4, day))].flatMap((date) =>
        Object.entries(CURRENCIES).map(([currency, [places, worth]]) => {
          return { date, currency, rate: decimal(worth * 10 ** places * between(900, 1100), 7) };
        }),
      );
      const lines = rates.map(({ date, currency, rate }) => `${date},${currency},${rate}\n`);
      return file(null, `date,currency,rate\n${lines.join('')}`, { rates });
    },
    message() {
      const { content, row } = report(newTrade());
      const message = { id: idOf(content.trimEnd()), isMessage: true, content, rows: [], rates: [] };
      if (!oneIn(10)) return { ...message, topic: 'pershing.gact', rows: [{ ...row, line: 1 }] };
      const cut = content.slice(0, 300);
      return { ...message, id: idOf(cut), topic: 'pershing.gact.dead', content: `${cut}\n`, isBad: true };
    },
  };
}
