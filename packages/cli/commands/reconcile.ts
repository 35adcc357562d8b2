import { withBooks } from '../../books/queries/index.js';
import { reconcile as compare } from '../../books/queries/reconcile.js';
import { reconciliationText } from '../../views/report/terminal.js';
import { EXIT, hasColor, print, printJson } from '../output.js';
import type { Action } from '../program.js';

interface ReconcileFlags {
  readonly asOf?: string;
  readonly account?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

export const reconcile: Action<ReconcileFlags> = async (session, { asOf, account, json, strict }) => {
  const pipeline = await session.existing();
  const options = {
    ...session.reconcileOptions,
    asOf,
    account,
    gl: true,
    documentType: session.config.jde?.documentType,
  };
  const found = await withBooks(pipeline, undefined, (books) => compare(pipeline, books, options));
  const code = strict && found.breaks.length > 0 ? EXIT.blocked : EXIT.done;
  process.exitCode = code; // Before the report, whose reader may go away.
  await (json ? printJson(found) : print(reconciliationText(found, { color: hasColor() })));
  return code;
};
