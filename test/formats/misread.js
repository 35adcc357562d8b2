import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup.js';

const files = (name, ...names) => names.map((each) => `${name}/${each}`);

/** Cases of test/fixtures/books, each in an account of its own. Release 1 gave wrong books for all but the last. */
export const MISREAD = [
  files('void-in-a-later-export', 'jan.csv', 'feb.csv'),
  files('cancel-among-equal-amounts', 'open.csv', '0110.GACT', '0113.GACT', '0114.GACT'),
  files('journal-between-account-types', 'open.csv', '0115.GACT'),
  files('two-equal-fills', 'open.csv', 'a.GACT'),
  files('one-reference-two-securities', 'open.csv', 'c.GACT'),
  files('rebill-before-its-cancel', 'open.csv', 'd1.GACT', 'd2.GACT'),
  files('correction-to-another-currency', 'open.csv', 'a.GACT'),
  files('correction-of-an-entry', 'open.csv', 'c.GACT'),
  files('two-entries-one-header-time', 'open.csv', 'a.GACT'),
  files('zero-base-amount', 'a.csv'),
  files('ft90-trade-entered-again', 'open.csv', '0113.FT90', '0114a.FT90'),
  files('change-of-feed', 'jan.GACT', 'feb.GACT'),
  files('nightly-files-out-of-order', '0114.GACT', '0113.GACT', '0120.GACT'),
  files('message-sent-again', 'open.csv', 'd.GACT'),
];

/** Read under settings that only that day's config had. */
export const OTHERWISE_READ = {
  config: { gact: { date: 'trade' }, ft90: { netAmountIn: 'usd' } },
  files: [...files('ft90-trade-entered-again', 'open.csv', '0113.FT90'), 'rebill-before-its-cancel/d1.GACT'],
};

/** Returns the names of the copies. */
export function writeCase(dir, paths, number) {
  return paths.map((path) => {
    const name = `${number}-${path.replace('/', '-')}`;
    const text = readFileSync(join(root, 'test/fixtures/books', path), 'latin1');
    const account = `7AB000${number + (path.endsWith('d1.GACT') && number === MISREAD.length ? 200 : 100)}`;
    writeFileSync(join(dir, name), text.replaceAll('7AB000001', account), 'latin1');
    return name;
  });
}
