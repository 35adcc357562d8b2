import * as a from '../avro/index.js';
import { author, cashAccounts, close, decision, fourEyes, reopen } from './controls.js';
import type { Topic } from './topic.js';

const setting = a.variant('setting', 'A setting has a new value, which stays in force until the next.', {
  name: [a.string, 'As in the config, such as ft90.plus.'],
  value: [a.string, 'JSON.'],
  author,
});

const action = a.variant('action', 'Anything else that a person did, in words.', {
  action: [a.string, 'Such as refresh, retract or resolve.'],
  subject: [a.optional(a.string), 'The id of the file or question.'],
  detail: a.string,
  author,
});

const event = a.oneOf(
  'AuditEvent',
  'Who did what, when and why. Files and runs say so on their own topics.',
  [close, reopen, fourEyes, decision, cashAccounts, setting, action],
);

export type AuditEvent = a.Infer<typeof event>;
export type Audited<Type extends AuditEvent['type']> = Extract<AuditEvent, { type: Type }>;

/** Written in the same transaction as the marks on `fx.movements`, so the two agree in content and order. */
export const AUDIT: Topic<AuditEvent> = {
  name: 'lotstream.audit',
  key: 'none',
  avro: event,
  isSinglePartition: true,
};
