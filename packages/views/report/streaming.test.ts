import { expect, test } from 'vitest';
import { DIFFERENCES, ledger, report } from '../../../test/support/sample-report.js';
import { reportHtml } from './html.js';
import { reportJson } from './json.js';
import { reportText } from './terminal.js';

test.each([
  ['JSON', reportJson],
  ['HTML', reportHtml],
  ['text', (given) => reportText(given, { detail: 'all', color: false })],
])(
  '%s begins before a ledger is read to its end, and closes its cursor when the reader stops',
  (_, render) => {
    let read;
    let closed = false;
    function* differences() {
      try {
        closed = false;
        for (read = 0; read < 100_000; read++) yield DIFFERENCES[0];
      } finally {
        closed = true;
      }
    }
    for (const chunk of render(report({ ledgers: [ledger({ differences })] })))
      if (chunk.includes('D3')) break;
    expect(read).toBeLessThan(5000);
    expect(closed).toBe(true);
  },
);
