import { createHash } from 'node:crypto';
import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { Cause } from './exceptions.js';
import type { Source } from './lots.js';

/** A record that a question shows. */
export interface Candidate {
  readonly source: Source;
  readonly date: IsoDate;
  readonly document: string | null;
  readonly description: string | null;
  readonly currency: string;
  readonly amount: Amount;
  readonly baseAmount: Amount | null;
  /** The choice that picks this record, if one does. */
  readonly choice: string | null;
}

/** An exception that a person can answer. */
export interface Question {
  readonly id: string;
  readonly cause: Cause;
  readonly choices: readonly string[];
  /** The record in question comes first. */
  readonly candidates: readonly Candidate[];
  /** Ends the sentence that its cause begins. */
  readonly detail: string;
}

export const NO_QUESTIONS: readonly Question[] = [];

/** The choice that a person has made, by the question's id. */
export type Answers = (id: string) => string | undefined;

const digest = (parts: readonly string[], length: number) =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, length);

/** Made from what is asked about, never from offsets or file names, so that an answer holds in every replay. */
export const questionId = (...subject: readonly string[]): string => digest(subject, 12);

/** Stays the same however many other candidates come and go. */
export const choiceOf = (verb: 'replaces' | 'voids', recordId: string): string =>
  `${verb}-${digest([recordId], 6)}`;

/** An answer whose choice is no longer offered, as when its record was retracted, is no answer. */
export function answerTo(
  { id, choices }: Pick<Question, 'id' | 'choices'>,
  answers: Answers,
): string | undefined {
  const choice = answers(id);
  return choice !== undefined && choices.includes(choice) ? choice : undefined;
}

export function candidateOf(
  { source, date, document, description, amount, baseAmount }: Omit<Candidate, 'currency' | 'choice'>,
  currency: string,
  choice: string | null = null,
): Candidate {
  return { source, date, document, description, currency, amount, baseAmount, choice };
}
