import { refusalSubject } from '../../../packages/books/queries/index.js';
import { isIn } from '../../../packages/books/queries/live/index.js';
import type { FileEvent, Note } from '../../../packages/streams/events/index.js';
import {
  type Content,
  type Html,
  counted,
  grouped,
  html,
  note,
} from '../../../packages/views/report/index.js';
import { may } from '../access/roles.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, matcher, noneMatching, periodOf } from './filters.js';
import { Sorting, figures, grid, pageOf } from './grid.js';
import { fileLink } from './links.js';
import { badge, button, heading, live, panel, timeOf } from './parts.js';

export const dismissalOf = ({ model }: Site, file: FileEvent): Note | undefined =>
  file.status === 'refused' ? model.noteOn(refusalSubject(file)) : undefined;

export function fileBadge(site: Site, file: FileEvent): Html {
  if (file.status === 'accepted') return badge('good', 'Accepted');
  if (file.status === 'retracted') return badge('plain', 'Retracted');
  return dismissalOf(site, file) ? badge('plain', 'Dismissed') : badge('bad', 'Refused');
}

export const uploadButton = ({ user }: Visit, look?: 'primary'): Content =>
  may(user, 'prepare') && button('/upload', 'Upload files', look);

export function howToAddFiles({ settings: { dropDir } }: Site): Html {
  const drop = dropDir !== undefined && html`, put it in <code>${dropDir}</code>,`;
  return html`No file has arrived yet. Upload one${drop} or run <code>lotstream ingest FILE</code>, and it
    will show here.`;
}

export function fileCounts(files: readonly FileEvent[]): string {
  const count = (status: FileEvent['status']) => files.filter((file) => file.status === status).length;
  return `${grouped(count('accepted'))} accepted, ${grouped(count('refused'))} refused`;
}

export function filesTable(
  site: Site,
  files: readonly FileEvent[],
  ifEmpty: Content,
  sorting?: Sorting<FileEvent>,
): Html {
  const rows = files.map((file) => ({
    cells: [
      fileBadge(site, file),
      [fileLink(file), note(file.cause), file.notices.map(note)],
      file.form,
      file.dataDate,
      ...[file.records, file.movements].map((count) => file.status !== 'refused' && grouped(count)),
      timeOf(file.at),
    ],
  }));
  return grid(
    [
      ['Status', 'fixed'],
      ['File', 'text'],
      ['Form', 'fixed'],
      ['Data date', 'fixed'],
      ...figures('Records', 'Movements'),
      ['Seen', 'fixed'],
    ],
    rows,
    ifEmpty,
    sorting,
  );
}

export function filesPage(site: Site, visit: Visit): Page {
  const { url } = visit;
  const [matches, period] = [matcher(url), periodOf(url)];
  const found = site.model
    .allFiles()
    .filter(({ dataDate, at }) => isIn(dataDate ?? at, period))
    .filter(({ name, status, form, dataDate, fileId }) => matches(name, status, form, dataDate, fileId));
  const sorting = new Sorting<FileEvent>(url, {
    Status: ({ status }) => status,
    File: ({ name }) => name,
    Form: ({ form }) => form ?? '',
    'Data date': ({ dataDate }) => dataDate ?? '',
    Records: ({ records }) => records,
    Movements: ({ movements }) => movements,
    Seen: ({ at }) => at,
  });
  const { shown, pager } = pageOf(url, sorting.sorted(found));
  const table = filesTable(site, shown, noneMatching(url, 'file') ?? howToAddFiles(site), sorting);
  const body = [
    heading(
      'Files',
      'A file is taken whole or refused whole. Its period is that of its data date, or else of the day it was seen.',
      [filterForm(url, { search: 'Name, form or status' }), uploadButton(visit, 'primary')],
    ),
    live('files', panel(counted(found.length, 'file'), fileCounts(found), [table, pager])),
  ];
  return { title: 'Files', section: 'Files', body, refresh: 'live' };
}
