import type { BreakView } from '../../domain/reconcile/index.js';
import { type FileEvent, NOTES, type Note } from '../../streams/events/index.js';
import { type Pipeline, digestOf, readAll } from '../../streams/pipeline/index.js';

const subjectOf = (...facts: (string | null)[]) => digestOf(JSON.stringify(facts)).slice(0, 32);

/** A note explains one amount on one day, or one gap. If the difference changes or the gap grows, it needs a new note. */
export const breakSubject = ({ check, date, account, subject, difference, message }: BreakView): string =>
  subjectOf(check, date, account, subject, difference ?? message);

/** A file that is refused again for another cause needs a new dismissal. */
export const refusalSubject = ({ fileId, cause }: FileEvent): string => subjectOf(fileId, cause);

/** Oldest first. */
export const listNotes = ({ log }: Pipeline): Promise<Note[]> => readAll(log, NOTES);
