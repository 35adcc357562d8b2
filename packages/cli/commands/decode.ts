import { type Reading, readerOf } from '../../../services/ingestor/sources/index.js';
import { InputError } from '../../domain/errors/index.js';
import { placesOf } from '../../domain/money/index.js';
import { openFile } from '../../sources/input/index.js';
import { readThrough } from '../../streams/pipeline/index.js';
import { EXIT, print, say } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

/** Without a log, the base currency is the one that a new log would get. */
export function readingOf(session: Session, flags: { baseCurrency?: string }): Reading {
  const code = flags.baseCurrency ?? session.config.baseCurrency ?? 'USD';
  return { base: { code, places: placesOf(code) ?? 2 }, settings: session.ingestSettings };
}

export const decode: Action<{ baseCurrency?: string }> = async (session, flags, paths) => {
  const { base, settings } = readingOf(session, flags);
  let exitCode: number = EXIT.done;
  for (const path of paths) {
    try {
      for (const file of await openFile(path, settings.limits)) {
        const reader = await readerOf(file);
        // As for ingesting, a file is checked whole first: half of a bad file must not pass for all of it.
        await readThrough(reader.decode(file, { base, settings }));
        for await (const records of reader.decode(file, { base, settings }))
          await print(records.map((record) => `${JSON.stringify(record)}\n`));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      say(`${error.message.replace(/\.$/, '')}.`);
      exitCode = EXIT.usage;
    }
  }
  return exitCode;
};
