import type { Intake, ReadOptions } from '../../../services/console/index.js';
import { inDataOrder } from '../../../services/ingestor/folder.js';
import { ingestPath } from '../../../services/ingestor/index.js';
import { inspectPaths } from '../../../services/ingestor/inspect.js';
import type { IngestSettings } from '../../../services/ingestor/settings.js';
import { DEFAULT_LIMITS } from '../../sources/input/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';

/** Lets the console read and accept uploaded files just as `inspect` and `ingest` do. */
export function intakeOf(
  pipeline: Pipeline,
  current: () => IngestSettings,
  sources: readonly string[],
): Intake {
  const settingsFor = (options: ReadOptions): IngestSettings => ({
    ...current(),
    tables: { ...current().tables, ...options },
  });
  return {
    sources,
    largestFile: current().limits?.fileBytes ?? DEFAULT_LIMITS.fileBytes,
    inspect: (paths, options) =>
      inspectPaths(paths, { base: pipeline.base, settings: settingsFor(options), showsAmounts: true }),
    async ingest(paths, options, { by, reason = null }) {
      const receipts = [];
      for (const path of await inDataOrder(paths, current()))
        receipts.push(
          ...(await ingestPath(pipeline, settingsFor(options), path, { author: { by, reason } })),
        );
      return receipts;
    },
  };
}
