import { type IsoDate, localDate } from '../../domain/calendar/index.js';
import { RUN_KINDS, isUpTo } from '../../domain/journal/index.js';
import { formatAmount } from '../../domain/money/index.js';
import {
  AUDIT,
  type AuditEvent,
  type Author,
  FILES,
  type FileEvent,
  SET_ASIDE,
} from '../../streams/events/index.js';
import { type Pipeline, readAll } from '../../streams/pipeline/index.js';
import { ControlLog } from './controls.js';
import { listNotes } from './notes.js';
import { type Run, listRuns } from './runs.js';

/** One thing that somebody did, as `audit --json` prints it. */
export interface AuditRow {
  /** ISO 8601, UTC. */
  readonly at: string;
  /** Null for an event from before authors were kept. */
  readonly by: string | null;
  /** The command's name, where there is one. */
  readonly action: string;
  /** The id of the run, file, question or request, or the setting's name. */
  readonly subject: string | null;
  readonly detail: string;
  readonly reason: string | null;
}

type Deed = Pick<AuditRow, 'action' | 'subject' | 'detail'>;

const row = ({ at, by, reason }: Omit<Author, 'by'> & Pick<AuditRow, 'by'>, deed: Deed): AuditRow => ({
  at,
  by,
  ...deed,
  reason,
});

/** Oldest first. The days are those on which things were done, by this machine's clock. */
export async function auditTrail(
  pipeline: Pipeline,
  { from, to }: { readonly from?: IsoDate | null | undefined; readonly to?: IsoDate | null | undefined } = {},
): Promise<AuditRow[]> {
  const { log, base } = pipeline;
  const controls = new ControlLog();
  const recorded = (await readAll(log, AUDIT)).map((event) => {
    controls.add(event);
    return row(event.author, deedOf(event, controls));
  });
  const retracted = new Set(
    recorded.filter(({ action }) => action === 'retract').map(({ subject }) => subject),
  );
  const files = (await readAll(log, FILES)).filter(
    ({ status, fileId }) => status !== 'retracted' || !retracted.has(fileId),
  );
  const rows = [
    ...recorded,
    ...files.map(fileRow),
    ...(await listRuns(pipeline)).map((run) => runRow(run, base.places)),
    ...(await listNotes(pipeline)).map(({ author, subject, description }) =>
      row(author, { action: 'note', subject, detail: description }),
    ),
    ...(await readAll(log, SET_ASIDE)).map((each) =>
      row(each, {
        action: 'set-aside',
        subject: null,
        detail: `${each.topic} partition ${each.partition} offset ${each.offset}`,
      }),
    ),
  ];
  const isWanted = (day: IsoDate) => day >= (from ?? '') && isUpTo(day, to ?? null);
  return rows
    .filter(({ at }) => isWanted(localDate(new Date(at))))
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

/** `controls` are as the event left them. */
function deedOf(event: AuditEvent, controls: ControlLog): Deed {
  const asked = (id: string) =>
    controls.state.pending.some((each) => each.id === id) ? ', once that is approved' : '';
  switch (event.type) {
    case 'close':
      return {
        action: 'close',
        subject: null,
        detail: `Closed through ${event.through}${event.isForced ? ', by force' : ''}`,
      };
    case 'reopen':
      return { action: 'reopen', subject: event.id, detail: `Reopened from ${event.from}${asked(event.id)}` };
    case 'fourEyes':
      return {
        action: 'four-eyes',
        subject: event.id,
        detail: `Four eyes ${event.isOn ? 'on' : 'off'}${asked(event.id)}`,
      };
    case 'decision': {
      const what = `${controls.requestIds.has(event.id) ? 'request' : 'proof'} ${event.id}`;
      return event.isApproved
        ? { action: 'approve', subject: event.id, detail: `Approved ${what}` }
        : { action: 'reject', subject: event.id, detail: `Rejected ${what}` };
    }
    case 'cashAccounts': {
      const changes = Object.entries(event.changes).map(
        ([key, glAccount]) => `${key} ${glAccount === null ? 'removed' : `is ${glAccount}`}`,
      );
      return { action: 'setting', subject: 'cashAccounts', detail: `cashAccounts: ${changes.join(', ')}` };
    }
    case 'setting':
      return { action: 'setting', subject: event.name, detail: `${event.name} is ${event.value}` };
    case 'action':
      return { action: event.action, subject: event.subject, detail: event.detail };
  }
}

function fileRow({ fileId, name, status, cause, at, author }: FileEvent): AuditRow {
  const detail = `${name} ${status}${cause === null ? '' : `: ${cause}`}`;
  const action = status === 'retracted' ? 'retract' : 'ingest';
  return row(author ?? { at, by: null, reason: null }, { action, subject: fileId, detail });
}

function runRow({ request, refusal, entries, gain, loss }: Run, places: number): AuditRow {
  const { runId, kind, mode, cutOff, proofId, reverses } = request;
  const { command, noun, cutOffLabel } = RUN_KINDS[kind];
  const what = reverses === null ? `${noun} ${runId}` : `reversal ${runId} of run ${reverses}`;
  const parts = [
    `${mode === 'proof' ? 'Proof of' : 'Final'} ${what}`,
    [request.account, request.currency].filter(Boolean).join(' '),
    reverses === null && cutOff !== null && `${cutOffLabel} ${cutOff}`,
    proofId !== null && `from proof ${proofId}`,
  ];
  const result =
    refusal === null
      ? `${entries} ${entries === 1 ? 'entry' : 'entries'}, net ${formatAmount(gain - loss, places)}`
      : `refused. ${refusal}`;
  return row(
    { at: request.requestedAt, by: request.requestedBy, reason: request.reason },
    {
      action: reverses === null ? command : 'reverse',
      subject: runId,
      detail: `${parts.filter(Boolean).join(', ')}: ${result}`,
    },
  );
}
