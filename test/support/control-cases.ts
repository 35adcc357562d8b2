import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { program } from '../../packages/cli/program.js';
import { LotstreamError } from '../../packages/domain/errors/index.js';
import { formatAmount, parseAmount } from '../../packages/domain/money/index.js';
import { fixture, scratch } from './scratch.js';

/** Runs a command line inside the test's process, which is far quicker than starting one. */
export async function lotstream(...args) {
  const output = { stdout: '', stderr: '' };
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((output[name] += text)) || true),
  );
  try {
    await program().parseAsync(args, { from: 'user' });
    return { ...output, code: process.exitCode ?? 0 };
  } catch (error) {
    if (!(error instanceof LotstreamError)) throw error;
    return { ...output, stderr: output.stderr + error.message, code: error.exitCode };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

export const wordsOf = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));

/** Until the test ends. */
export function workIn(dir) {
  const before = process.cwd();
  process.chdir(dir);
  onTestFinished(() => process.chdir(before));
}

const REPORTING = ['run', 'revalue', 'reverse'];

/** Debits less credits by G/L account, without the accounts that come to nothing. */
function balances(entries) {
  const sums = new Map();
  for (const { glAccount, debit, credit } of entries.flatMap(({ lines }) => lines))
    sums.set(glAccount, (sums.get(glAccount) ?? 0n) + parseAmount(debit) - parseAmount(credit));
  return Object.fromEntries(
    [...sums].filter(([, sum]) => sum !== 0n).map(([name, sum]) => [name, formatAmount(sum, 2)]),
  );
}

/**
 * The cases of a folder of test/fixtures, each a series of command lines with what is right after them. `$RUN` is the id
 * of the last run. `flags()` gives those of a fresh log.
 */
export function controlCasesOn(flags, folder = 'controls') {
  const cases = JSON.parse(readFileSync(fixture(folder, 'cases.json'), 'utf8'));
  test.for(Object.keys(cases))('%s', async (name) => {
    const log = ['--data', scratch(), ...flags()];
    workIn(fixture(folder, cases[name].in));
    let runId;
    for (const { do: line, stops, orStops, through = '9999', ...right } of cases[name].steps) {
      const args = wordsOf(line.replace('$RUN', runId));
      const isReporting = REPORTING.includes(args[0]);
      const { code, stdout, stderr } = await lotstream(...args, ...(isReporting ? ['--json'] : []), ...log);
      expect(stops ? [2, 3] : orStops ? [0, 2, 3] : [0], `${line}: ${stderr}`).toContain(code);
      if (code !== 0) continue;

      const report = isReporting ? JSON.parse(stdout) : {};
      runId = report.runId ?? runId;
      const checks = {
        ledger: (fields) => expect(report.ledgers[0], line).toMatchObject(fields),
        entries: (count) => expect(report.entries, line).toHaveLength(count),
        dates: (dates) =>
          expect([...new Set(report.entries.map(({ glDate }) => glDate))], line).toEqual(dates),
        exception: (wanted) =>
          expect(
            report.exceptions.map((each) => each.code),
            line,
          ).toContain(wanted),
        async posted(sums) {
          const journal = JSON.parse((await lotstream('journal', ...log)).stdout);
          expect(balances(journal.filter(({ glDate }) => glDate <= through)), line).toEqual(sums);
        },
      };
      for (const [check, value] of Object.entries(right)) await checks[check](value);
    }
  });
}
