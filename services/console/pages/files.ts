import type { FileEvent } from '../../../packages/streams/events/index.js';
import {
  type Content,
  type Html,
  counted,
  grouped,
  html,
  note,
} from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import {
  badge,
  figures,
  grid,
  heading,
  live,
  matcher,
  pageOf,
  panel,
  queryOf,
  searchForm,
  timeOf,
} from './parts.js';

const STATUS = {
  accepted: badge('good', 'Accepted'),
  refused: badge('bad', 'Refused'),
  retracted: badge('plain', 'Retracted'),
};

export const filesOf = ({ model }: Site): FileEvent[] =>
  model.files.all.flatMap((files) => files.newestFirst());

export function howToAddFiles({ settings: { dropDir } }: Site): Html {
  const command = html`<code>lotstream ingest FILE</code>`;
  const way =
    dropDir === undefined
      ? html`Run ${command}`
      : html`Put a file in <code>${dropDir}</code>, or run ${command}`;
  return html`No file has arrived yet. ${way}, and it will show here.`;
}

export function fileCounts(files: readonly FileEvent[]): string {
  const count = (status: FileEvent['status']) => files.filter((file) => file.status === status).length;
  return `${grouped(count('accepted'))} accepted, ${grouped(count('refused'))} refused`;
}

export function filesTable(files: readonly FileEvent[], ifEmpty: Content): Html {
  const rows = files.map(
    ({ fileId, name, status, form, dataDate, records, movements, cause, notices, at }) => ({
      cells: [
        STATUS[status],
        [html`<bdi>${name}</bdi>`, note(cause), notices.map(note)],
        form,
        dataDate,
        ...[records, movements].map((count) => status !== 'refused' && grouped(count)),
        timeOf(at),
        html`<code>${fileId.slice(0, 12)}</code>`,
      ],
    }),
  );
  return grid(
    [
      ['Status', 'fixed'],
      ['File', 'text'],
      ['Form', 'fixed'],
      ['Data date', 'fixed'],
      ...figures('Records', 'Movements'),
      ['Seen', 'fixed'],
      ['Id', 'fixed'],
    ],
    rows,
    ifEmpty,
  );
}

export function filesPage(site: Site, { url }: Visit): Page {
  const matches = matcher(url);
  const found = filesOf(site).filter(({ name, status, form, dataDate, fileId }) =>
    matches(name, status, form, dataDate, fileId),
  );
  const { shown, pager } = pageOf(url, found);
  const table = filesTable(shown, queryOf(url) ? `No file matches “${queryOf(url)}”.` : howToAddFiles(site));
  const body = [
    heading(
      'Files',
      'A file is taken whole or refused whole. Newest first.',
      searchForm(url, 'Name, form or status'),
    ),
    live('files', panel(counted(found.length, 'file'), fileCounts(found), [table, pager])),
  ];
  return { title: 'Files', section: 'Files', body, refresh: 'live' };
}
