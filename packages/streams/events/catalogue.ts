import { FORMS } from '../../sources/pershing/layouts.js';
import { AUDIT } from './audit.js';
import { DIFFERENCES } from './differences.js';
import { DEAD_LETTERS, FILES, LEDGER_ROWS } from './ingest.js';
import { BATCHES, ENTRIES, PROOFS, RUNS } from './journal.js';
import { LINES } from './lines.js';
import { MOVEMENTS } from './movements.js';
import { NOTES } from './notes.js';
import { pershingTopic } from './pershing.js';
import { SET_ASIDE } from './set-aside.js';
import { STATEMENTS } from './statements.js';
import type { Topic } from './topic.js';
import { UPGRADES } from './upgrades.js';

const OWN: readonly Topic<unknown>[] = [
  MOVEMENTS,
  DIFFERENCES,
  ENTRIES,
  LINES,
  PROOFS,
  RUNS,
  BATCHES,
  FILES,
  LEDGER_ROWS,
  STATEMENTS,
  DEAD_LETTERS,
  NOTES,
  SET_ASIDE,
  AUDIT,
  UPGRADES,
];

const nameOf = (form: string) => `pershing.${form.toLowerCase()}`;

/** Of every topic that holds Avro. */
export const topicNames = (): string[] => [...OWN.map(({ name }) => name), ...FORMS.map(nameOf)];

export function topicNamed(name: string): Topic<unknown> | undefined {
  const form = FORMS.find((candidate) => nameOf(candidate) === name);
  return form ? pershingTopic(form) : OWN.find((topic) => topic.name === name);
}
