import { type Status, statusOf } from '../../books/queries/index.js';
import { RUN_KINDS } from '../../domain/journal/index.js';
import { counted, printable } from '../../views/report/index.js';
import { exceptionsText, figure, fixed, table, text } from '../../views/report/terminal.js';
import { hasColor, print, printJson } from '../output.js';
import type { Action } from '../program.js';
import { fileIdOf } from './resolve.js';
import { recordsText } from './status-records.js';

const SHOWN = 20;

export const status: Action<{ json?: boolean; file?: string }> = async (session, { json, file }) => {
  const pipeline = await session.find();
  const fileId = pipeline && file !== undefined ? await fileIdOf(pipeline, file) : undefined;
  const found = pipeline && (await statusOf(pipeline, Object.values(await session.services()), fileId));
  if (json)
    await printJson(
      found ?? {
        baseCurrency: null,
        partitions: 0,
        services: [],
        files: [],
        runs: [],
        records: [],
        exceptions: [],
      },
    );
  else if (found) await print(statusText(found));
  return undefined;
};

function* statusText({
  baseCurrency,
  partitions,
  closedThrough,
  isFourEyes,
  services,
  files,
  runs,
  records,
  exceptions,
}: Status): Iterable<string> {
  const look = { color: hasColor() };
  const heading = (title: string, count: number) =>
    `\n${title}${count === 0 ? ': none' : count > SHOWN ? ` (the last ${SHOWN} of ${count}; --json has all)` : ''}\n`;
  yield `Books in ${baseCurrency}, ${counted(partitions, 'partition')}`;
  yield `${closedThrough === null ? '' : `, closed through ${closedThrough}`}${isFourEyes ? ', four eyes on' : ''}\n\nServices\n`;
  yield* table(
    [fixed('Service'), fixed('State'), figure('Lag')],
    services.map(({ name, isRunning, lag }) => [name, isRunning ? 'running' : 'not running', String(lag)]),
    look,
  );

  yield heading('Files', files.length);
  const recent = files.slice(-SHOWN);
  if (files.length > 0) {
    yield* table(
      [
        fixed('Id'),
        text('File'),
        fixed('Form'),
        fixed('Data date'),
        fixed('Status'),
        figure('Records'),
        figure('Movements'),
      ],
      recent.map((file) => [
        file.fileId.slice(0, 12),
        file.name,
        file.form ?? '',
        file.dataDate ?? '',
        file.status,
        `${file.records}`,
        `${file.movements}`,
      ]),
      look,
    );
  }
  for (const { cause, notices } of recent)
    for (const line of cause ? [cause] : notices) yield `  ${printable(line)}\n`;
  if (records.length > 0) yield* recordsText(records, files, look);

  yield heading('Runs', runs.length);
  if (runs.length > 0) {
    yield* table(
      [
        fixed('Run'),
        fixed('Asked (UTC)'),
        text('By'),
        fixed('Mode'),
        figure('Entries'),
        figure('Gain'),
        figure('Loss'),
        text('Outcome'),
      ],
      runs
        .slice(-SHOWN)
        .map((run) => [
          run.runId,
          run.requestedAt.slice(0, 16).replace('T', ' '),
          run.requestedBy,
          `${run.mode} ${run.reverses === null ? RUN_KINDS[run.kind].noun : 'reversal'}`,
          String(run.entries),
          run.gain,
          run.loss,
          [
            run.status,
            run.blockedLedgers > 0 && `${run.blockedLedgers} blocked`,
            run.batch && `batch ${run.batch.status}`,
          ]
            .filter(Boolean)
            .join(', '),
        ]),
      look,
    );
  }
  for (const { runId, batch } of runs) {
    if (batch?.status === 'failed')
      yield `  ${printable(batch.detail ?? '')}. To try again: lotstream batch ${runId}\n`;
  }

  yield exceptions.length === 0 ? '\nExceptions: none\n' : '';
  yield* exceptionsText(exceptions, look, 50);
}
