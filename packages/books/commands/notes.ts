import { UsageError } from '../../domain/errors/index.js';
import type { BreakView } from '../../domain/reconcile/index.js';
import { type Author, type FileEvent, NOTES, type Note } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { breakSubject, listNotes, refusalSubject } from '../queries/index.js';

/** Records why these breaks stand. They remain breaks, and the close's checklist counts them as explained. */
export function explainBreaks(
  pipeline: Pipeline,
  breaks: readonly BreakView[],
  author: Author,
): Promise<void> {
  const notes = breaks.map((found): Note => {
    const name = [found.date, found.account, found.subject].filter(Boolean).join(' ');
    return { kind: 'break', subject: breakSubject(found), description: `${name}: ${found.message}`, author };
  });
  return addNotes(pipeline, notes);
}

/** Records why the books are complete without a file that was refused. */
export async function dismissFile(pipeline: Pipeline, file: FileEvent, author: Author): Promise<void> {
  if (file.status !== 'refused')
    throw new UsageError(`${file.name} was not refused, so there is nothing to dismiss.`);
  const description = file.cause ?? file.name;
  await addNotes(pipeline, [{ kind: 'refused_file', subject: refusalSubject(file), description, author }]);
}

async function addNotes(pipeline: Pipeline, notes: readonly Note[]): Promise<void> {
  if (notes.some(({ author }) => !author.reason?.trim())) throw new UsageError('A note needs a reason.');
  const channel = await pipeline.channel(NOTES);
  await pipeline.publish(async (outbox) => {
    // A second click, or the retry of a commit that went unanswered, adds nothing.
    const latest = new Map((await listNotes(pipeline)).map(({ subject, author }) => [subject, author]));
    for (const note of notes) {
      const { by, reason } = latest.get(note.subject) ?? {};
      if (by !== note.author.by || reason !== note.author.reason) outbox.put(channel, note.subject, note);
    }
  });
}
