import { readerOf } from '../../../services/ingestor/sources/index.js';
import { InputError } from '../../domain/errors/index.js';
import { placesOf } from '../../domain/money/index.js';
import { openFile } from '../../sources/input/index.js';
import { readThrough } from '../../streams/pipeline/index.js';
import { EXIT, print, say } from '../output.js';
import type { Action } from '../program.js';

export const decode: Action<{ baseCurrency?: string }> = async (session, flags, paths) => {
  const settings = session.ingestSettings;
  const code = flags.baseCurrency ?? session.config.baseCurrency ?? 'USD';
  const base = { code, places: placesOf(code) ?? 2 };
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
