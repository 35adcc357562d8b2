// The worked example of the rules as a report, for the tests of renderers and exports.
import { runShares } from '../../packages/books/queries/run-shares.js';
import { Money, parseAmount } from '../../packages/domain/money/index.js';

export const USD = { code: 'USD', places: 2 };

const MONEY = /^(gain|loss|net|balance|\w*[bB]ase(Balance|Amount)?|amount|difference|unrealized|value)$/;

/** Figures are written here as text, as JSON shows them. */
export const withMoney = (view) =>
  Object.fromEntries(
    Object.entries(view).map(([key, value]) => [
      key,
      MONEY.test(key) && typeof value === 'string' ? Money.parse(value) : value,
    ]),
  );

export const source = (line, file = 'five-rows.csv') => ({ fileId: '3f9a61c2d07e54b8', file, line });

const LOTS = {
  D1: { lotDocument: 'D1', lotDate: '2025-01-02', lotRate: '1.1', lotSource: source(2) },
  D2: { lotDocument: 'D2', lotDate: '2025-01-10', lotRate: '1.12', lotSource: source(3) },
  D4: { lotDocument: 'D4', lotDate: '2025-01-20', lotRate: '1.08', lotSource: source(5) },
};

const match = (lot, amount, lotBase, movementBase, difference) =>
  withMoney({
    ...LOTS[lot],
    amount,
    lotBase,
    movementBase,
    difference,
  });

const movement = (row, date, amount, baseAmount, rate, difference, matches) =>
  withMoney({
    id: `difference-${row}`,
    revision: 1,
    document: `D${row}`,
    date,
    description: null,
    amount,
    baseAmount,
    rate,
    rateSource: null,
    difference,
    source: source(row + 1),
    matches,
  });

export const DIFFERENCES = [
  movement(3, '2025-01-15', '-1200.00', '-1380.00', '1.15', '56.00', [
    match('D1', '1000.00', '1100.00', '-1150.00', '50.00'),
    match('D2', '200.00', '224.00', '-230.00', '6.00'),
  ]),
  movement(4, '2025-01-20', '-500.00', '-540.00', '1.08', '-12.00', [
    match('D2', '300.00', '336.00', '-324.00', '-12.00'),
  ]),
  movement(5, '2025-01-25', '600.00', '630.00', '1.05', '6.00', [
    match('D4', '200.00', '-216.00', '210.00', '6.00'),
  ]),
];

export const OPEN_LOTS = [
  {
    document: 'D5',
    date: '2025-01-25',
    amount: '400.00',
    baseAmount: '420.00',
    rate: '1.05',
    rateSource: null,
    source: source(6),
  },
].map(withMoney);

export function ledger(changes = {}) {
  return withMoney({
    account: '7AB000001',
    currency: 'EUR',
    blocked: false,
    workFile: { method: 'fifo', startDate: null, includeVoided: false, excludeHeld: false },
    gain: '62.00',
    loss: '12.00',
    net: '50.00',
    balance: '400.00',
    baseBalance: '420.00',
    movementsBase: '370.00',
    movementCount: 5,
    differenceCount: 3,
    openLotCount: 1,
    differences: () => DIFFERENCES,
    openLots: () => OPEN_LOTS,
    ...changes,
  });
}

/** A gain, or a loss if the amount is negative. */
export function entry(amount, changes = {}, cashAccount = '7AB000001') {
  const size = amount.replace('-', '');
  const zero = size.replace(/\d/g, '0').replace(/^0+/, '0');
  const cash = { glAccount: cashAccount, role: 'cash' };
  const [debited, credited] =
    size === amount
      ? [cash, { glAccount: '7510', role: 'gains' }]
      : [{ glAccount: '7520', role: 'losses' }, cash];
  return {
    id: 'R1-1',
    runId: 'R1',
    kind: 'realized',
    glDate: '2025-01-15',
    account: '7AB000001',
    currency: 'EUR',
    baseCurrency: 'USD',
    document: 'D3',
    description: 'Realized FX difference EUR',
    priorPeriod: false,
    reverses: null,
    lines: [
      { ...debited, debit: size, credit: zero },
      { ...credited, debit: zero, credit: size },
    ],
    ...changes,
  };
}

export const ENTRIES = DIFFERENCES.map(({ difference, date, document }, index) =>
  entry(String(difference), { id: `R1-${index + 1}`, glDate: date, document }),
);

/** An entry as the log holds it. */
function eventOf({ priorPeriod, lines, ...view }) {
  const amounts = lines.map((line) => ({
    ...line,
    debit: parseAmount(line.debit),
    credit: parseAmount(line.credit),
  }));
  const credited = (role) =>
    amounts.reduce((sum, line) => sum + (line.role === role ? line.credit - line.debit : 0n), 0n);
  return {
    ...view,
    isPriorPeriod: priorPeriod,
    gain: credited('gains'),
    loss: -credited('losses'),
    lines: amounts,
  };
}

export function report({ options = {}, ledgers = [ledger()], entries = ENTRIES, ...changes } = {}) {
  const events = entries.map(eventOf);
  const shares = [...runShares(events, [], USD)].map(([key, share]) => [
    key,
    { ...share, differences: ledgers[0].differences },
  ]);
  const { gain, loss, net } = shares[0]?.[1] ?? withMoney({ gain: '0.00', loss: '0.00', net: '0.00' });
  return {
    runId: 'R1',
    mode: 'proof',
    kind: 'realized',
    reverses: null,
    changes: [],
    base: USD,
    firm: null,
    listing: 'run',
    approvedBy: null,
    cashCheck: null,
    requestedBy: 'controller',
    requestedAt: '2025-02-03T09:30:00.000Z',
    options: {
      account: null,
      currency: null,
      cutOff: null,
      glDate: null,
      closedThrough: null,
      summarize: false,
      gainsAccount: '7510',
      lossesAccount: '7520',
      ...options,
    },
    totals: withMoney({ gain: '62.00', loss: '12.00', net: '50.00' }),
    entryTotals: { gain, loss, net },
    ledgers,
    shares: new Map(shares),
    entries: events,
    exceptions: [],
    ...changes,
  };
}

export function revaluation() {
  const unvalued = { rate: null, rateSource: null, value: null, unrealized: null };
  return report({
    kind: 'unrealized',
    options: { cutOff: '2025-01-31' },
    totals: withMoney({ gain: '0.00', loss: '4.28', net: '-4.28' }),
    ledgers: [
      ledger({ rate: '1.0393', rateSource: 'ECB 2025-01-31', value: '415.72', unrealized: '-4.28' }),
      ledger({ currency: 'CHF', blocked: true, ...unvalued }),
    ],
    entries: [
      entry('-4.28', { kind: 'unrealized', glDate: '2025-01-31', document: null }),
      entry('4.28', { id: 'R1-2', kind: 'reversal', glDate: '2025-02-01', document: null }),
    ],
  });
}

export function exception(blocking, message) {
  const code = blocking ? 'no-rate' : 'unposted';
  return {
    code,
    account: '7AB000001',
    currency: 'EUR',
    blocking,
    message,
    source: source(7),
    id: null,
    choices: [],
    effects: {},
    candidates: [],
  };
}

export function question(text = 'Wire') {
  const candidate = (from, amount) => ({
    source: from,
    date: '2025-01-15',
    document: 'D3',
    description: text,
    currency: 'EUR',
    amount,
    baseAmount: null,
    choice: null,
  });
  return {
    ...exception(true, 'D3 comes again with its sign turned round.'),
    id: 'Q7',
    choices: ['replaces', 'adds'],
    effects: { replaces: 'The later row counts.', adds: text },
    candidates: [candidate(source(2, 'feb.csv'), '1200.00'), candidate(source(4, text), '-1200.00')],
  };
}

export const RECONCILIATION = {
  tolerance: '0.01',
  checked: 14,
  breaks: [
    {
      check: 'gmon-balance',
      date: '2025-01-31',
      account: '7AB000001',
      subject: 'foreign cash in USD',
      ours: { value: '415.72', source: 'open lots at ECB 2025-01-31' },
      theirs: { value: '1415.72', source: '013125.GMON line 2' },
      difference: '-1000.00',
      message: 'Our foreign cash differs from GMON by -1000.00.',
    },
    {
      check: 'missing-file',
      date: '2025-01-29',
      account: null,
      subject: 'FT90',
      ours: null,
      theirs: null,
      difference: null,
      message: 'No FT90 file came for this business day.',
    },
  ],
  notices: ['7AB000002 has no CHF rate on 2025-01-31.'],
};

/** A report with `text` wherever a file or a setting can put some. */
export function reportSaying(text) {
  const from = source(2, text);
  const [first] = DIFFERENCES;
  const matches = first.matches.map((used) => ({ ...used, lotDocument: text, lotSource: from }));
  const [found] = RECONCILIATION.breaks;
  return report({
    requestedBy: text,
    firm: text,
    changes: [text],
    options: { account: text, gainsAccount: text },
    ledgers: [
      ledger({
        account: text,
        differences: () => [
          { ...first, document: text, description: text, rateSource: text, source: from, matches },
        ],
        openLots: () => [{ ...OPEN_LOTS[0], document: text, source: from }],
      }),
    ],
    entries: [entry('56.00', { account: text, document: text, description: text }, text)],
    exceptions: [{ ...exception(true, text), account: text, source: from }, question(text)],
    reconciliation: {
      ...RECONCILIATION,
      breaks: [
        { ...found, account: text, subject: text, message: text, theirs: { value: '1.00', source: text } },
      ],
      notices: [text],
    },
  });
}
