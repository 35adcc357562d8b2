import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lotstream, wordsOf, workIn } from '../support/control-cases.js';
import { unzip } from '../support/period.js';
import { fixture, scratch } from '../support/scratch.js';

const FOLDER = fixture('period');
const CASES = JSON.parse(readFileSync(join(FOLDER, 'cases.json'), 'utf8'));

async function ok(line) {
  const { code, stdout, stderr } = await lotstream(...wordsOf(line));
  expect(code, `${line}: ${stderr}`).toBe(0);
  return stdout;
}

test.each(Object.entries(CASES))('%s', async (_, { in: folder, steps }) => {
  const dir = scratch();
  cpSync(join(FOLDER, folder), dir, { recursive: true });
  workIn(dir);
  for (const step of steps.slice(0, -1)) await ok(step.do);

  const last = steps.at(-1);
  writeFileSync('lotstream.config.json', JSON.stringify({ firm: 'Harbour & Vale' }));
  const report = JSON.parse(await ok(`${last.do} --json --html r.html --xlsx r.xlsx --pack r.zip`));
  for (const [path, value] of Object.entries(last.fields)) expect(report).toHaveProperty(path, value);

  const page = readFileSync('r.html', 'utf8');
  expect(page).toContain('Harbour &amp; Vale');
  expect(page).toContain(`Posted in the period, USD: ${report.posted.total.replace('-', '−')}`);
  expect(page).toMatch(/Prior-period adjustments[^]*?7AB000001 EUR<td[^>]*>2025-01-20/);
  expect(page).not.toContain('<details');
  expect(page).toMatch(/<rect\s+class="gain"/);
  expect(String((await unzip('r.zip'))['report.html'])).toBe(page);
  expect(String((await unzip('r.xlsx'))['xl/workbook.xml'])).toContain('"Roll-forward"');
  expect(await ok(`report --period ${report.from.slice(0, 7)}`)).toMatch(
    new RegExp(`Posted with G/L dates in the period +${report.posted.total} `),
  );
});

test.each([
  [['--from', '2025-02-01'], 'either --period YYYY-MM, or --from DATE and --to DATE'],
  [['--from', '2025-02-02', '--to', '2025-02-01'], '--from 2025-02-02 comes after --to 2025-02-01'],
  [['--period', '2025-02', '--to', '2025-02-10'], 'either --period YYYY-MM'],
])('report %j is refused', async (args, message) => {
  expect(await lotstream('report', ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
