import * as o from '../options.js';
import type { Declare } from '../program.js';

export function declareInput(add: Declare): void {
  add(
    'inspect <files...>',
    [
      'Say how files would be read, and on what evidence',
      "It touches no log. Given Pershing's files, it tests our assumptions about them, and shows no account or amount.",
    ],
    [
      o.jsonOption(),
      o.option('--amounts', "show the accounts and sums of Pershing's files too"),
      ...o.tableOptions(),
    ],
    ['inspect export.csv', 'inspect january.sta', 'inspect nightly/ eurofxref-hist.zip'],
    async () => (await import('../commands/inspect.js')).inspect,
  );
  add(
    'ingest <inputs...>',
    [
      'Publish files, folders of files, or GACT messages from standard input (-)',
      'A file is checked whole first, and the same file twice changes nothing.',
    ],
    [
      o.jsonOption(),
      o.option('--no-counts', 'do not wait to say how many rows were new, repeats and corrections'),
      o.reasonOption(),
      ...o.tableOptions(),
    ],
    ['ingest 012725.FT90', 'ingest january.sta', 'ingest nightly/', 'ingest - < messages.gact'],
    async () => (await import('../commands/ingest.js')).ingest,
  );
  add(
    'rates <files...>',
    [
      'Publish exchange rates',
      'It reads the files of the ECB, NBP, the Federal Reserve (H.10) and the Bank of Canada, and date,currency,rate.',
    ],
    [o.jsonOption(), o.reasonOption(), ...o.tableOptions()],
    ['rates eurofxref-hist.zip'],
    async () => (await import('../commands/ingest.js')).rates,
  );
  add(
    'decode <files...>',
    ["Print a file's detail records as JSON Lines", 'It touches no log.'],
    o.tableOptions(),
    ['decode 012725.FT90'],
    async () => (await import('../commands/decode.js')).decode,
  );
}
