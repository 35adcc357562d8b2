import * as o from '../options.js';
import type { Declare } from '../program.js';

export function declareQuestions(add: Declare): void {
  add(
    'resolve [ids...]',
    [
      'Answer questions',
      'A run or "status" shows each question with its id and choices. An answer can be changed by giving another.',
    ],
    [
      o.option('--as <choice>', 'the answer (needed)', o.asName),
      o.reasonOption(),
      o.option('--code <code>', 'instead of ids: all open questions of this kind', o.asName),
      o.option('--file <name-or-id>', 'instead of ids: all open questions about this file', o.asName),
      o.jsonOption(),
    ],
    [
      'resolve 3f9a61c2d0b7 --as new --reason "second fill, see the blotter"',
      'resolve --code missing-from-export --file january.csv --as void --reason "deleted in the G/L"',
    ],
    async () => (await import('../commands/resolve.js')).resolve,
  );
}
