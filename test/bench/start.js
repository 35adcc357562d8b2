import assert from 'node:assert/strict';
import { history, writeCsv } from './inputs.js';
import { freshDir, here, lotstream, secondsOf, sideBySide, timed } from './tools.js';

const seconds = async (run) => ({ seconds: (await run).seconds });

export async function startUp() {
  const csv = writeCsv('five.csv', history(5, 1).movements);
  const { node, help, run } = await sideBySide(9, {
    node: () => seconds(timed(process.execPath, ['-e', ''])),
    help: () => seconds(lotstream('--help')),
    run: () => seconds(lotstream('run', csv, '--data', freshDir())),
  });
  return [
    ['`--help`', secondsOf(help), `Node alone: ${secondsOf(node)}`, ''],
    ['`run` of five rows in an empty folder', secondsOf(run), '', ''],
  ];
}

/** Of the last commit. It downloads every package, and any call of a compiler fails. */
export async function install() {
  const { start } = await sideBySide(3, {
    async start() {
      const cwd = freshDir();
      await timed('git', ['clone', '--quiet', here('../..'), cwd]);
      const env = { npm_config_cache: freshDir(), CC: 'false', CXX: 'false' };
      const { seconds, stdout } = await timed('npm', ['start'], { cwd, env });
      assert.match(stdout, /This is a proof/);
      return { seconds };
    },
  });
  return [
    ['`npm start` in a fresh clone, with an empty npm cache and no compiler', secondsOf(start), '', ''],
  ];
}
