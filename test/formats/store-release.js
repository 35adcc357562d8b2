// Keeps a log and the schemas of this version as fixtures that every later version must read. Run it once for
// each release, after a build, and never again for that one: node test/formats/store-release.js 2
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { topicNamed, topicNames } from '../../dist/packages/streams/events/catalogue.js';
import { schemaOf } from '../../dist/packages/streams/events/topic.js';
import { pack } from '../../dist/packages/streams/log/batch.js';
import { openEmbeddedLog } from '../../dist/packages/streams/log/embedded/index.js';
import { root } from '../../scripts/setup.js';

const [release] = process.argv.slice(2);
if (!release) throw new Error('Name the release: node test/formats/store-release.js 2');
const cwd = mkdtempSync(join(tmpdir(), 'lotstream-'));
for (const folder of ['forms', 'scenarios'])
  cpSync(join(root, 'test/fixtures', folder), cwd, { recursive: true });

function lotstream(line, { exitCode = 0, input } = {}) {
  const args = [join(root, 'dist/packages/cli/main.js'), ...line.split(' '), '--partitions', '2'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, input, encoding: 'utf8' });
  if (status !== exitCode) throw new Error(`lotstream ${line} ended with ${status}: ${stderr}`);
  return stdout;
}

const write = (name, ...lines) => writeFileSync(join(cwd, name), `${lines.join('\n')}\n`);
const HEADER = 'account,currency,date,document,amount,base_amount';

const config = {
  ...{
    gainsAccount: '7510',
    lossesAccount: '7520',
    unrealizedGainsAccount: '7530',
    unrealizedLossesAccount: '7540',
  },
  places: { XAU: 4 },
  batchProcessor: { command: ['true'], exportDir: 'exports' },
};
write('lotstream.config.json', JSON.stringify(config));

// A file of every form. Their values are random, so those that bring movements are taken back.
const forms = readdirSync(cwd).filter((name) => name.endsWith('.dat'));
for (const { fileId, movements } of JSON.parse(lotstream(`ingest ${forms.join(' ')} --json`)))
  if (movements > 0) lotstream(`retract ${fileId}`);

write('bad.csv', HEADER, '7AB000001,EUR,2025-02-30,D9,1.00,1.10');
lotstream('ingest bad.csv', { exitCode: 2 });
const messages = readFileSync(join(cwd, 'intraday.gact'), 'latin1').replaceAll('7AB000001', '7AB000002');
lotstream('ingest -', { input: `${messages}not a message\n`, exitCode: 2 });
lotstream('run five-rows.csv --final');

// One sale of more lots than an event holds, a row that waits for its rate, and a late row.
const lots = Array.from({ length: 501 }, (_, i) => `7AB000003,GBP,2025-01-02,L${i},1.00,1.25`);
write(
  'more.csv',
  HEADER,
  ...lots,
  '7AB000003,GBP,2025-01-03,S,-501.00,-631.26',
  '7AB000004,CHF,2025-01-30,C,100.00,',
);
lotstream('run more.csv late-row.csv', { exitCode: 3 });
write('rates.csv', 'date,currency,rate', '2025-01-30,CHF,1.10', '2025-01-31,CHF,1.12', '2025-01-31,EUR,1.04');
lotstream('rates rates.csv');
lotstream('refresh --full-rebuild --exclude-held');
lotstream('replay --from records');
lotstream('run --final --summarize');
lotstream('revalue --as-of 2025-01-31 --final');

// A record of another program, which an operator sets aside.
const log = await openEmbeddedLog(join(cwd, '.lotstream'));
const { end } = await log.bounds('gl.entries', 0);
const writer = await log.writer({ service: 'stranger', partition: 0 });
await writer.transact((transaction) =>
  transaction.append('gl.entries', 0, pack([{ key: null, value: Buffer.from('test') }])),
);
await log.close();
lotstream(`set-aside gl.entries --partition 0 --offset ${end} --reason test`);

const target = join(root, 'test/fixtures/stored', release);
mkdirSync(target, { recursive: true });
writeFileSync(
  join(target, 'log.db.gz'),
  gzipSync(readFileSync(join(cwd, '.lotstream/log.db')), { level: 9 }),
);
writeFileSync(join(target, 'journal.json'), lotstream('journal'));
const withoutDocs = (name) =>
  JSON.stringify(JSON.parse(schemaOf(topicNamed(name))), (key, value) => (key === 'doc' ? undefined : value));
const schemas = topicNames().map((name) => `"${name}":${withoutDocs(name)}`);
writeFileSync(join(target, 'schemas.json'), `{\n${schemas.join(',\n')}\n}\n`);
rmSync(cwd, { recursive: true });
