import type { FileEvent } from '../../../streams/events/index.js';
import type { Pipeline } from '../../../streams/pipeline/index.js';
import { type AuditRow, auditTrail } from '../audit.js';
import { readControls } from '../controls.js';
import { listFiles } from '../files.js';

/** What an auditor needs beside the figures. */
export interface Evidence {
  readonly files: readonly FileEvent[];
  /** Those in the log, by their names in the config. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly trail: readonly AuditRow[];
}

export async function evidenceOf(pipeline: Pipeline): Promise<Evidence> {
  const { state, settings, cashAccounts, assumptions } = await readControls(pipeline);
  const given = [...settings].filter(([name]) => !Object.hasOwn(assumptions, name.split('.')[0] ?? ''));
  return {
    files: [...(await listFiles(pipeline)).values()],
    settings: {
      baseCurrency: pipeline.base.code,
      closedThrough: state.closedThrough,
      fourEyes: state.isFourEyes,
      cashAccounts: Object.fromEntries(cashAccounts),
      ...assumptions,
      ...Object.fromEntries(given),
    },
    trail: await auditTrail(pipeline),
  };
}
