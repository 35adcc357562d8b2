import { controlStateOf, monthOf } from '../../../packages/books/queries/live/index.js';
import { type ControlRequest, mayApprove, personOf } from '../../../packages/domain/journal/index.js';
import { type Content, html } from '../../../packages/views/report/index.js';
import type { Permission } from '../access/roles.js';
import { Form } from '../forms.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import {
  actionForm,
  commentField,
  field,
  hidden,
  otherSubmit,
  reasonField,
  refusalOf,
  submit,
} from './fields.js';
import { empty, heading, signed } from './parts.js';

const SECOND_PERSON =
  'Four eyes are on, so this is a request. It takes effect when another approver has approved it.';

/** Under four eyes a preparer may ask too, since nothing happens until an approver agrees. */
export const permissionToLoosen = ({ model }: Site): Permission =>
  controlStateOf(model).isFourEyes ? 'request' : 'approve';

export const requestTitle = (request: ControlRequest): string =>
  request.type === 'reopen' ? `Reopen from ${request.from}` : 'Turn four eyes off';

function controlPage(title: string, about: Content, { form }: Visit, content: Content): Page {
  const body = html`<div class="narrow">
    ${heading(title, about)} ${refusalOf(form)}
    <div class="panel">${content}</div>
  </div>`;
  return { title, section: 'Close', body };
}

export function reopenPage(site: Site, visit: Visit): Page {
  const { closedThrough, isFourEyes } = controlStateOf(site.model);
  if (closedThrough === null) return controlPage('Reopen', null, visit, empty('No period has been closed.'));
  const isFresh = visit.form.typed('from') === '' && visit.form.faults.size === 0;
  const from = visit.url.searchParams.get('from') ?? monthOf(closedThrough).from;
  const form = isFresh ? new Form(new URLSearchParams({ from })) : visit.form;
  const fields = [
    isFourEyes && html`<p>${SECOND_PERSON}</p>`,
    field(form, 'from', {
      label: 'Reopen from',
      type: 'date',
      hint: 'This day and all after it are open again.',
    }),
    reasonField(form),
  ];
  const action = { needs: permissionToLoosen(site), verb: 'confirm' };
  return controlPage(
    'Reopen',
    `The books are closed through ${closedThrough}. The report of a reopened period can change.`,
    visit,
    actionForm(visit, action, fields, submit(isFourEyes ? 'Ask to reopen' : 'Reopen')),
  );
}

export const NEEDS_SIGN_IN =
  'Four eyes need sign-in by OpenID Connect: under the token, nobody could approve.';

export function fourEyesPage(site: Site, visit: Visit): Page {
  const { isFourEyes } = controlStateOf(site.model);
  const fields = [
    isFourEyes && html`<p>${SECOND_PERSON}</p>`,
    hidden('policy', isFourEyes ? 'off' : 'on'),
    reasonField(visit.form),
  ];
  const label = isFourEyes ? 'Ask to turn four eyes off' : 'Turn four eyes on';
  return controlPage(
    `Four eyes are ${isFourEyes ? 'on' : 'off'}`,
    'While they are on, posting, reversing, reopening and turning them off each need an approver other than the person who asked. That holds for the command line too.',
    visit,
    visit.user === null && !isFourEyes
      ? empty(NEEDS_SIGN_IN)
      : actionForm(visit, { needs: permissionToLoosen(site), verb: 'set' }, fields, submit(label)),
  );
}

export function requestPage({ model }: Site, visit: Visit): Page {
  const { params, user, form } = visit;
  const request = controlStateOf(model).pending.find(({ id }) => id === params.id);
  if (!request)
    throw new NotFoundError('This request is no longer waiting. The audit trail says what became of it.');
  const isSecond = user !== null && mayApprove({ by: user.name, userId: user.userId }, personOf(request));
  const fields = [
    !isSecond && html`<p>It needs an approver who has signed in, other than the person who asked.</p>`,
    commentField(form),
  ];
  const action = { needs: 'approve', verb: isSecond ? 'approve' : 'reject' } as const;
  return controlPage(
    requestTitle(request),
    ['Asked for by ', signed(request.author)],
    visit,
    actionForm(visit, action, fields, [
      isSecond && submit('Approve'),
      otherSubmit(visit, 'reject', 'Reject'),
    ]),
  );
}
