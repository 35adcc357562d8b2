import type { WorkFileOptions } from '../../domain/fifo/index.js';
import { MOVEMENTS } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { booksAt } from '../valuation/index.js';

/** The options of one account. With null: those of all accounts, under null, and then of each that has its own. */
export async function optionsInForce(
  pipeline: Pipeline,
  account: string | null,
): Promise<Map<string | null, WorkFileOptions>> {
  const { end } = await pipeline.log.bounds(MOVEMENTS.name, 0);
  const { settings, store } = await booksAt(pipeline, 0, end, { orLater: true });
  try {
    const accounts = account === null ? [null, ...settings.accountsWithOptions()] : [account];
    return new Map(accounts.map((each) => [each, settings.optionsOf(each)]));
  } finally {
    store.close();
  }
}
