import { InputError } from '../../packages/domain/errors/index.js';
import {
  type Inspection,
  type Source,
  emptyInspection,
  openFile,
} from '../../packages/sources/input/index.js';
import { dataDateOf } from './folder.js';
import { type Inspector, type Reading, type SourceReader, readerOf } from './sources/index.js';

export interface InspectOptions extends Reading {
  /** Shows the accounts and amounts of Pershing's files, which otherwise are kept out so that the result can be shared. */
  readonly showsAmounts?: boolean | undefined;
}

/** How each file at these paths would be read, in the order given. It needs no log, and writes nothing. */
export async function inspectPaths(
  paths: readonly string[],
  { base, settings, showsAmounts = false }: InspectOptions,
): Promise<Inspection[]> {
  const results: Inspection[] = [];
  const waiting: { file: Source; at: number; date: string }[] = [];
  for (const path of paths) {
    try {
      for (const file of await openFile(path, settings.limits)) {
        waiting.push({ file, at: results.length, date: (await dataDateOf(file, settings)) ?? '' });
        results.push(emptyInspection(file.name));
      }
    } catch (error) {
      results.push(refused(error));
    }
  }
  // Some checks hold a file against earlier ones.
  const inspectors = new Map<SourceReader, Inspector>();
  for (const { file, at } of waiting.sort((a, b) => a.date.localeCompare(b.date))) {
    const reader = await readerOf(file);
    const inspector = inspectors.get(reader) ?? reader.inspector({ base, settings, showsAmounts });
    inspectors.set(reader, inspector);
    results[at] = await inspector.inspect(file).catch((error: unknown) => refused(error, file.name));
  }
  return results;
}

function refused(error: unknown, name?: string): Inspection {
  if (!(error instanceof InputError)) throw error;
  return { ...emptyInspection(name ?? error.place.file), refusal: `${error.message.replace(/\.$/, '')}.` };
}
