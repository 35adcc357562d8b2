import type { FileEvent } from '../../../streams/events/index.js';
import type { Pipeline } from '../../../streams/pipeline/index.js';
import { listFiles } from '../files.js';

/** What an auditor needs beside the figures. */
export interface Evidence {
  readonly files: readonly FileEvent[];
  readonly settings: object;
  readonly trail: readonly { at: string }[];
}

export async function evidenceOf(pipeline: Pipeline): Promise<Evidence> {
  return { files: [...(await listFiles(pipeline)).values()], settings: {}, trail: [] };
}
