import { InputError } from '../../packages/domain/errors/index.js';
import type { RateDay } from '../../packages/domain/rates/index.js';
import {
  type Inspection,
  type Source,
  emptyInspection,
  openFile,
} from '../../packages/sources/input/index.js';
import { dataDateOf } from './folder.js';
import { type Inspecting, type Inspector, type SourceReader, readerOf } from './sources/index.js';

interface Inspected {
  readonly file?: Source;
  readonly date: string;
  result: Inspection;
}

/** How each file at these paths would be read, in the order given. It needs no log, and writes nothing. */
export async function inspectPaths(paths: readonly string[], options: Inspecting): Promise<Inspection[]> {
  const all: Inspected[] = [];
  for (const path of paths) {
    try {
      for (const file of await openFile(path, options.settings.limits))
        all.push({
          file,
          date: (await dataDateOf(file)) ?? '',
          result: emptyInspection(file.name),
        });
    } catch (error) {
      all.push({ date: '', result: refused(error) });
    }
  }

  const inspectors = new Map<SourceReader, Inspector>();
  const rates: RateDay[][] = [];
  for (const each of all.toSorted((a, b) => a.date.localeCompare(b.date))) {
    const { file } = each;
    if (!file) continue;
    const reader = await readerOf(file);
    const inspector = inspectors.get(reader) ?? reader.inspector(options);
    inspectors.set(reader, inspector);
    each.result = await inspector.inspect(file).catch((error: unknown) => refused(error, file.name));
    if (each.result.refusal === null && each.result.ledgers.length === 0)
      rates.push((await reader.rates?.(file, options)) ?? []);
  }
  for (const inspector of inspectors.values()) {
    const concluded = inspector.conclude?.(rates.flat());
    for (const each of all) {
      const assumptions = each.file && concluded?.get(each.file);
      if (assumptions) each.result = { ...each.result, assumptions };
    }
  }
  return all.map(({ result }) => result);
}

function refused(error: unknown, name?: string): Inspection {
  if (!(error instanceof InputError)) throw error;
  return { ...emptyInspection(name ?? error.place.file), refusal: `${error.message.replace(/\.$/, '')}.` };
}
