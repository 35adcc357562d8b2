import { createRequire } from 'node:module';
import { Command, type Option } from 'commander';
import { declareControls } from './declarations/controls.js';
import { declareInput } from './declarations/input.js';
import { declareOperating } from './declarations/operating.js';
import { declarePosting } from './declarations/posting.js';
import { declareQuestions } from './declarations/questions.js';
import { declareReading } from './declarations/reading.js';
import * as o from './options.js';
import type { Session } from './session.js';

/** Resolves to the exit code, if that is not 0. The flags are whatever the command declares. */
export type Action<Flags> = (
  session: Session,
  flags: Flags,
  operands: string[],
) => Promise<number | undefined>;

/** Declares a command. `load` is called only when it runs. */
export type Declare = (
  usage: string,
  about: [summary: string, detail: string],
  options: Option[],
  examples: string[],
  load: () => Promise<Action<never>>,
) => Command;

/** Every command and flag. A command's code is loaded only when it runs. */
export function program(): Command {
  const { version } = createRequire(import.meta.url)('lotstream/package.json') as { version: string };
  const root = new Command('lotstream')
    .description('Pershing files and GACT messages in; FIFO exchange differences and journal entries out.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help says how to use it)')
    .addHelpText(
      'after',
      '\nStart with: lotstream run FILE\n\nA flag beats its LOTSTREAM_* variable, which beats the config file.' +
        '\nExit codes: 0 done, 1 failure of the system, 2 bad usage or a refused file,\n3 a blocking exception kept a ledger out.',
    );

  const add: Declare = (usage, about, options, examples, load) => {
    const command = root.command(usage).summary(about[0]).description(`${about[0]}. ${about[1]}`);
    for (const each of [...options, ...o.commonOptions()]) command.addOption(each);
    command.addHelpText(
      'after',
      `\nExamples:\n${examples.map((example) => `  lotstream ${example}`).join('\n')}`,
    );
    return command.action(async () => {
      o.applyEnvironment(command, process.env);
      const [{ Session, loadConfig }, action] = await Promise.all([import('./session.js'), load()]);
      const flags = command.opts();
      const session = new Session(flags, await loadConfig(flags));
      try {
        process.exitCode = await action(session, flags as never, command.args);
      } finally {
        await session.close();
      }
    });
  };

  for (const declare of [
    declarePosting,
    declareControls,
    declareInput,
    declareQuestions,
    declareReading,
    declareOperating,
  ])
    declare(add);
  return root;
}
