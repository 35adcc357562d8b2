import type { Checklist } from '../../../packages/books/queries/live/index.js';
import { html } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { stepsOf } from './checklist-steps.js';
import { checklistAsked, stepList } from './checklist.js';
import { actionForm, checkbox, reasonField, refusalOf, submit } from './fields.js';
import { periodOf } from './filters.js';
import { href } from './links.js';
import { button, empty, heading, monthName, panel, sided } from './parts.js';

export const hasOpenSteps = ({ files, questions, breaks, realized, revalued }: Checklist): boolean =>
  [files, questions, breaks, realized, revalued].some(({ isDone }) => !isDone);

export async function closePage(site: Site, visit: Visit): Promise<Page | string> {
  const { form, url } = visit;
  const checklist = await checklistAsked(site, visit);
  const { month, closed, questions, realized } = checklist;
  // The form must name its month: by the time it is sent, or sent again, the open month may be the next one.
  if (periodOf(url) === undefined) return href('/close', { period: month.name });

  const title = `Close ${monthName(month)}`;
  const fields = [
    html`<p>
      No entry will be dated on or before <b>${month.to}</b>. What arrives late is posted on the first open
      day, as a prior-period adjustment.
    </p>`,
    reasonField(
      form,
      'Reason',
      hasOpenSteps(checklist) ? 'Needed, since some steps are still to do.' : 'Optional.',
    ),
    (!(questions.isDone && realized.isDone) || form.refusal !== undefined) &&
      checkbox(form, 'force', 'Close although entries are due or questions are open'),
  ];
  const body = [
    heading(
      title,
      'Check the steps, then close.',
      button(href('/report', { period: month.name }), 'Period report'),
    ),
    refusalOf(form),
    sided(
      stepList(
        stepsOf(site, visit, checklist)
          .slice(0, -1)
          .map((step) => ({ ...step, actions: null })),
      ),
      panel(
        'Close',
        null,
        closed.isDone
          ? empty(`The books are closed through ${closed.closedThrough}.`)
          : actionForm(
              visit,
              { needs: 'approve', verb: 'confirm' },
              fields,
              submit(`Close through ${month.to}`),
            ),
      ),
    ),
  ];
  return { title, section: 'Close', body };
}
