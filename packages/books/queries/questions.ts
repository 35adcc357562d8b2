import { codeOf } from '../../domain/fifo/index.js';
import type { AnsweredQuestion } from '../../streams/events/index.js';
import { ALL_LEDGERS, type Books, ledgerQuestions } from '../valuation/index.js';

export interface OpenQuestion extends AnsweredQuestion {
  /** Of the records that it shows. */
  readonly fileIds: readonly string[];
}

/** Every exception that can be answered and has not been, notices included. */
export function openQuestions(partitions: readonly Books[]): OpenQuestion[] {
  const open = new Map<string, OpenQuestion>();
  for (const books of partitions) {
    const asked = books.answers
      .askedByRevaluations()
      .filter(({ id }) => books.answers.choiceOf(id) === undefined)
      .map((question) => ({ question, account: '' }));
    for (const ledger of books.ledgers(ALL_LEDGERS)) {
      const { account, state } = ledger;
      for (const question of ledgerQuestions(books, ledger)) asked.push({ question, account });
      for (const { question } of state.exceptions.forwards()) if (question) asked.push({ question, account });
    }
    for (const { question, account } of asked) {
      const { id, cause, choices, candidates } = question;
      const fileIds = candidates.map(({ source }) => source.fileId);
      open.set(id, {
        id,
        code: codeOf(cause),
        account: cause === 'off_market_table' ? null : account,
        choices,
        fileIds,
      });
    }
  }
  return [...open.values()];
}
