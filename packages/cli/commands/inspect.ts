import { statSync } from 'node:fs';
import { filesInOrder } from '../../../services/ingestor/folder.js';
import { inspectPaths } from '../../../services/ingestor/inspect.js';
import { DEFAULT_ASSUMPTIONS } from '../../domain/movements/index.js';
import { assumptionLines, inspectionLines } from '../inspection.js';
import { EXIT, print, printJson, say } from '../output.js';
import type { Action } from '../program.js';
import { readingOf } from './decode.js';

export const inspect: Action<{ baseCurrency?: string; json?: boolean; amounts?: boolean }> = async (
  session,
  flags,
  inputs,
) => {
  const reading = readingOf(session, flags);
  const paths = [];
  for (const input of inputs) {
    const isFolder = statSync(input, { throwIfNoEntry: false })?.isDirectory();
    const found = isFolder ? await filesInOrder(input, reading.settings) : [input];
    if (found.length === 0) say(`${input} holds no files.`);
    paths.push(...found);
  }
  const inspections = await inspectPaths(paths, { ...reading, showsAmounts: flags.amounts });
  const { assumptions = DEFAULT_ASSUMPTIONS } = reading.settings;
  if (flags.json) await printJson(inspections);
  else await print([...inspectionLines(inspections), ...assumptionLines(inspections, assumptions)]);
  const refusals = inspections.flatMap(({ refusal }) => refusal ?? []);
  for (const refusal of refusals) say(refusal);
  return refusals.length > 0 ? EXIT.usage : EXIT.done;
};
