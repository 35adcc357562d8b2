import { type AuditRow, auditTrail } from '../../../packages/books/queries/index.js';
import { type Content, counted, html } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, matcher, noneMatching, periodOf } from './filters.js';
import { Sorting, grid, pageOf } from './grid.js';
import { fileLink, runLink } from './links.js';
import { heading, panel, timeOf } from './parts.js';

function subjectCell({ model }: Site, subject: string | null): Content {
  if (subject === null) return null;
  const file = model.file(subject);
  if (file) return fileLink(file);
  return model.run(subject) ? runLink(subject) : html`<bdi>${subject}</bdi>`;
}

export async function auditPage(site: Site, { url }: Visit): Promise<Page> {
  const [matches, period] = [matcher(url), periodOf(url)];
  const trail = await auditTrail(site.model.pipeline, { from: period?.from, to: period?.to });
  const found = trail.filter(({ by, action, subject, detail, reason }) =>
    matches(by, action, subject, detail, reason),
  );
  const sorting = new Sorting<AuditRow>(url, {
    When: ({ at }) => at,
    Who: ({ by }) => by ?? '',
    Action: ({ action }) => action,
  });
  const { shown, pager } = pageOf(url, sorting.sorted(found.reverse()));
  const rows = shown.map(({ at, by, action, subject, detail, reason }) => ({
    cells: [
      timeOf(at),
      html`<bdi>${by}</bdi>`,
      action,
      subjectCell(site, subject),
      detail,
      reason !== null && html`<bdi>${reason}</bdi>`,
    ],
  }));
  const table = grid(
    [
      ['When', 'fixed'],
      ['Who', 'source'],
      ['Action', 'fixed'],
      ['Of', 'source'],
      ['What', 'text'],
      ['Why', 'text'],
    ],
    rows,
    noneMatching(url, 'event') ?? 'Nothing has been done yet.',
    sorting,
  );
  const body = [
    heading(
      'Audit trail',
      'Who did what, when and why, newest first. The period is when it was done.',
      filterForm(url, { search: 'Person, action or reason' }),
    ),
    panel(counted(found.length, 'event'), null, [table, pager]),
  ];
  return { title: 'Audit trail', section: 'Audit', body };
}
