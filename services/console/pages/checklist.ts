import {
  type Checklist,
  checklistOf,
  controlStateOf,
  waitingProofs,
} from '../../../packages/books/queries/live/index.js';
import { type Content, counted, html } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { type Step, stepsOf } from './checklist-steps.js';
import { requestTitle } from './controls.js';
import { filesTable } from './files.js';
import { filterForm, monthAsked } from './filters.js';
import { link, runHref } from './links.js';
import { dueFigures } from './overview.js';
import { badge, bullets, heading, live, monthName, panel, signed } from './parts.js';
import { scopeOf } from './runs.js';

const FILES_SHOWN = 5;

export const checklistAsked = (site: Site, { url }: Visit): Promise<Checklist> =>
  checklistOf(site, monthAsked(site, url));

export function stepList(steps: readonly Step[]): Content {
  const items = steps.map(
    ({ title, isDone, state, actions }) =>
      html`<li class="${isDone ? 'done' : 'open'}">
        <div>
          <h2>${title} ${isDone ? badge('good', 'Done') : badge('warn', 'To do')}</h2>
          <p>${state}</p>
        </div>
        <div class="actions">${actions}</div>
      </li>`,
  );
  return html`<ol class="panel steps">
    ${items}
  </ol>`;
}

export async function checklistPage(site: Site, visit: Visit): Promise<Page> {
  const { model } = site;
  const checklist = await checklistAsked(site, visit);
  const { month } = checklist;
  const { closedThrough, isFourEyes } = controlStateOf(model);
  const files = model.allFiles();
  const about = [
    closedThrough === null
      ? 'No period has been closed yet. '
      : [`Closed through ${closedThrough} (`, link('/reopen', 'reopen'), '). '],
    link('/four-eyes', `Four eyes are ${isFourEyes ? 'on' : 'off'}`),
    '.',
  ];
  const title = `Close of ${monthName(month)}`;
  const body = [
    heading(
      html`<span id="title" data-live>${title}</span>`,
      html`<span id="about" data-live>${about}</span>`,
      filterForm(visit.url, { period: checklist.isEmpty ? undefined : month }),
    ),
    live('checklist', [
      waiting(site),
      stepList(stepsOf(site, visit, checklist)),
      !checklist.isEmpty &&
        panel('Not yet posted, of all dates', link('/overview', 'By ledger'), dueFigures(site)),
      files.length > 0 &&
        panel(
          'Latest files',
          link('/files', `All ${counted(files.length, 'file')}`),
          filesTable(site, files.slice(0, FILES_SHOWN), null),
        ),
    ]),
  ];
  return { title, section: 'Close', body, refresh: 'live' };
}

function waiting({ model, base, money }: Site): Content {
  const items = [
    ...controlStateOf(model).pending.map((request) => [
      link(`/requests/${encodeURIComponent(request.id)}`, requestTitle(request)),
      ', asked for by ',
      signed(request.author),
    ]),
    ...waitingProofs(model).map((run) => [
      link(runHref(run.request.runId), `Review proof ${run.request.runId}`),
      html`: ${scopeOf(run)}, net ${money(run.gain - run.loss)} ${base}, prepared by
        <bdi>${run.request.requestedBy}</bdi>`,
    ]),
  ];
  return items.length > 0 && panel('Waiting for review', null, bullets(items.slice(0, 10)));
}
