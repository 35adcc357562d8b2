import { UsageError } from '../../domain/errors/index.js';
import { AUDIT, type AnsweredQuestion, type Author, MOVEMENTS } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { openQuestions, withBooks } from '../queries/index.js';
import type { Books } from '../valuation/index.js';

/** Questions by id, or all the open ones of a code, of a file, or of both. */
export interface WhichQuestions {
  readonly ids?: readonly string[] | undefined;
  readonly code?: string | undefined;
  readonly fileId?: string | undefined;
}

/** Keeps an event well under a broker's limit on record size. */
const QUESTIONS_PER_EVENT = 500;

/** Gives one answer to all those questions, or to none. One that has been answered can be answered again by its id. */
export async function resolve(
  pipeline: Pipeline,
  which: WhichQuestions,
  choice: string,
  author: Author,
): Promise<AnsweredQuestion[]> {
  if (!author.reason?.trim()) throw new UsageError('An answer needs a reason. Nothing was answered.');
  const questions = await withBooks(pipeline, undefined, (books) => find(books, which));
  for (const { id, code, choices } of questions) {
    if (!choices.includes(choice))
      throw new UsageError(
        `Question ${id} (${code}) cannot be answered "${choice}". Its choices: ${choices.join(', ')}. Nothing was answered.`,
      );
  }
  const [movements, audit] = [await pipeline.channel(MOVEMENTS), await pipeline.channel(AUDIT)];
  await pipeline.publish((outbox) => {
    for (let at = 0; at < questions.length; at += QUESTIONS_PER_EVENT)
      outbox.mark(movements, {
        type: 'answer',
        questions: questions.slice(at, at + QUESTIONS_PER_EVENT),
        choice,
        author,
      });
    for (const { id, code, account } of questions) {
      const detail = `Answered ${code}${account === null ? '' : ` in ${account}`} with "${choice}".`;
      outbox.put(audit, null, { type: 'action', action: 'resolve', subject: id, detail, author });
    }
  });
  return questions;
}

function find(books: readonly Books[], { ids = [], code, fileId }: WhichQuestions): AnsweredQuestion[] {
  if (ids.length > 0 === (code !== undefined || fileId !== undefined))
    throw new UsageError(
      'Say which questions: either their ids, or --code and/or --file. "lotstream status" lists them.',
    );
  const open = openQuestions(books);
  const byId = new Map(open.map((question) => [question.id, question]));
  const named = [...new Set(ids)].map((id) => {
    const question = byId.get(id) ?? books[0]?.answers.get(id)?.question;
    if (question) return question;
    throw new UsageError(
      `There is no question ${id}. Later input may have settled it: "lotstream status" lists those that are open.`,
    );
  });
  if (named.length > 0) return named;
  const matching = open.filter(
    (question) =>
      (code ?? question.code) === question.code &&
      (fileId === undefined || question.fileIds.some((id) => id.startsWith(fileId))),
  );
  if (matching.length === 0)
    throw new UsageError('No open question is of that code and file. "lotstream status" lists them.');
  return matching;
}
