import * as a from '../avro/index.js';

export const runRequest = a.record(
  'RunRequest',
  'A request to report or post, with all that decides its entries.',
  {
    runId: a.string,
    kind: a.enumeration('RunKind', ['realized', 'unrealized']),
    mode: a.enumeration('RunMode', ['proof', 'final']),
    account: a.optional(a.string),
    currency: a.optional(a.string),
    cutOff: [a.optional(a.date), 'For a revaluation, its as-of date.'],
    glDate: a.optional(a.date),
    closedThrough: a.optional(a.date),
    runDate: a.date,
    summarize: a.boolean,
    gainsAccount: a.optional(a.string),
    lossesAccount: a.optional(a.string),
    cashAccounts: [a.map(a.string), 'G/L numbers, by ACCOUNT/CURRENCY or ACCOUNT.'],
    proofId: [
      a.optional(a.string),
      "A final run that names a proof posts exactly that proof's entries, or nothing.",
    ],
    requestedBy: a.string,
    requestedAt: a.timestamp,
  },
);
