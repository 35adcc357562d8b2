import { survey, withBooks } from '../../books/queries/index.js';
import { lotsJson } from '../../views/report/json.js';
import { lotsText } from '../../views/report/terminal.js';
import type { SelectionFlags } from '../options.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

export const lots: Action<SelectionFlags & { asOf?: string; json?: boolean }> = async (session, flags) => {
  const { account = null, currency = null, asOf = null, json } = flags;
  const pipeline = await session.find();
  if (!pipeline) {
    if (json) await print(lotsJson([], null, asOf));
    return undefined;
  }
  await withBooks(pipeline, undefined, (books) => {
    const { ledgers } = survey(books, { account, currency }, asOf);
    return print(json ? lotsJson(ledgers, pipeline.base.code, asOf) : lotsText(ledgers, pipeline.base, asOf));
  });
  return undefined;
};
