import type { Answers, Question } from '../../domain/fifo/index.js';
import * as a from '../../streams/avro/index.js';
import { type AnsweredQuestion, answeredQuestion } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import * as layout from './layout.js';

const answer = a.record('Answer', '', { question: answeredQuestion, choice: a.string });

/** The latest answer to each question. Every partition keeps them all. */
export class StoredAnswers {
  constructor(private readonly store: Store) {}

  readonly choiceOf: Answers = (id) => this.get(id)?.choice;

  get(id: string): a.Infer<typeof answer> | undefined {
    return this.store.get(`answers/${id}`, answer);
  }

  set(question: AnsweredQuestion, choice: string): void {
    this.store.put(`answers/${question.id}`, answer, { question, choice });
  }

  /** A revaluation's question about a closing rate belongs to no row, so it is kept here until it is answered. */
  noteAsked(question: Question): void {
    this.store.put(`asked/${question.id}`, layout.question, question);
  }

  askedByRevaluations(): Question[] {
    return Array.from(this.store.scan('asked/', layout.question), ([, question]) => question);
  }
}
