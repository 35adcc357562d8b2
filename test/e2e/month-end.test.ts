import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lotstream, wordsOf, workIn } from '../support/control-cases.js';
import { root, scratch } from '../support/scratch.js';

const RUN_ID = /\bR[0-9A-Z]{12}\b/g;

/** Each `$ lotstream …` of a page's console blocks, with the output shown under it. */
function stepsOf(page) {
  return [...page.matchAll(/^```console\n([^]*?)^```$/gm)]
    .flatMap(([, block]) => block.split(/^\$ lotstream /m).slice(1))
    .map((step) => ({
      command: step.slice(0, step.indexOf('\n')),
      shown: step.slice(step.indexOf('\n') + 1),
    }));
}

/** A line of `...` stands for any lines; the rest must be there to the letter. */
function patternOf(shown) {
  const parts = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${parts.join('(?:.*\\n)*')}$`);
}

test('the month-end of the docs goes as they show it', async () => {
  const dir = scratch();
  workIn(dir);
  cpSync(join(root, 'examples/month-end'), dir, {
    recursive: true,
    filter: (path) => !path.endsWith('.lotstream'),
  });
  const steps = stepsOf(readFileSync(join(root, 'docs/month-end.md'), 'utf8'));
  expect(steps.map(({ command }) => command.split(' ')[0]).join(' ')).toBe(
    'rates ingest status reconcile ingest reconcile run run revalue journal close ingest run reverse run revalue close report',
  );

  const ids = new Map();
  const withOurIds = (text) => text.replace(RUN_ID, (id) => ids.get(id) ?? id);
  for (const { command, shown } of steps) {
    const { code, stdout: output, stderr } = await lotstream(...wordsOf(withOurIds(command)));
    expect(code, stderr).toBe(0);
    const [shownId] = shown.match(RUN_ID) ?? [];
    if (shownId && !ids.has(shownId)) ids.set(shownId, output.match(RUN_ID)?.[0]);
    expect(output, command).toMatch(patternOf(withOurIds(shown)));
  }
  expect(readFileSync(join(dir, 'january.html'), 'utf8')).toContain('No breaks in 5 comparisons');
});
