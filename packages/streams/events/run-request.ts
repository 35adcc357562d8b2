import { RUN_KIND_NAMES } from '../../domain/journal/index.js';
import * as a from '../avro/index.js';

export const runRequest = a.record(
  'RunRequest',
  'A request to report or post, with all that decides its entries.',
  {
    runId: a.string,
    kind: a.enumeration('RunKind', RUN_KIND_NAMES),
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
    cashAccounts: [
      a.map(a.string),
      'G/L numbers, by ACCOUNT/CURRENCY or ACCOUNT. If empty, those in the log.',
    ],
    proofId: [
      a.optional(a.string),
      "A final run that names a proof posts exactly that proof's entries, or nothing.",
    ],
    requestedBy: a.string,
    requestedAt: a.timestamp,
    requesterId: [a.optional(a.string), "The identity provider's id of a requester who had signed in."],
    reason: a.optional(a.string),
    reverses: [a.optional(a.string), 'The final run whose entries this one takes back.'],
    isCheck: [a.withDefault(a.boolean, false), 'A proof that a command made for itself, and nobody reviews.'],
    checkId: [a.optional(a.string), 'The check which showed that the proof named by proofId still held.'],
    changes: [a.array(a.string), 'The options and settings that were changed together with it, in words.'],
  },
);
