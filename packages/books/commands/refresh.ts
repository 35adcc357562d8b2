import type { WorkFileOptions } from '../../domain/fifo/index.js';
import type { Input } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { optionsInForce } from '../queries/index.js';
import { optionsAfter } from '../valuation/index.js';

/** A refresh, with what it does in words. */
export interface Refresh {
  readonly mark: Input<'refresh'>;
  /** All the options as it leaves them. */
  readonly description: string;
  /** A sentence for each account, or for all, whose options it changes. */
  readonly changes: readonly string[];
}

const WORDS: { readonly [Option in keyof WorkFileOptions]: (options: WorkFileOptions) => string } = {
  method: ({ method }) => method.toUpperCase(),
  startDate: ({ startDate }) => (startDate ? `start date ${startDate}` : 'no start date'),
  includeVoided: ({ includeVoided }) => `voided documents ${includeVoided ? 'counted' : 'left out'}`,
  excludeHeld: ({ excludeHeld }) => `held rows ${excludeHeld ? 'left out' : 'counted'}`,
  sameDay: ({ sameDay }) => (sameDay === 'listed' ? "a day's movements as listed" : "a day's receipts first"),
};

/** Keeps a run's request small. */
const MOST_CHANGES = 20;

export async function describeRefresh(pipeline: Pipeline, mark: Input<'refresh'>): Promise<Refresh> {
  const descriptions: string[] = [];
  const changes: string[] = [];
  for (const [account, before] of await optionsInForce(pipeline, mark.account)) {
    const after = optionsAfter(mark, before);
    const whose = account ?? 'all accounts';
    const changed = Object.values(WORDS).filter((words) => words(before) !== words(after));
    const inWords = (options: WorkFileOptions) => changed.map((words) => words(options)).join(', ');
    if (changed.length > 0)
      changes.push(`The options of ${whose} change from ${inWords(before)} to ${inWords(after)}.`);
    if (account !== mark.account) continue;
    const shown = Object.values(WORDS).filter(
      (words) => words !== WORDS.sameDay || after.sameDay !== 'listed',
    );
    descriptions.push(
      `Work file of ${whose} ${mark.fullRebuild ? 'rebuilt' : 'refreshed'}: ${shown.map((words) => words(after)).join(', ')}.`,
    );
  }
  const more = changes.splice(MOST_CHANGES).length;
  if (more > 0) changes.push(`So do those of ${more} more accounts.`);
  return { mark, description: descriptions.join(' '), changes };
}
