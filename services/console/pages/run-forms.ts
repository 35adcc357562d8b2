import { type Run, finalRunOf } from '../../../packages/books/queries/index.js';
import {
  controlStateOf,
  decisionOn,
  isOvertakenByClose,
  reversalIdOf,
} from '../../../packages/books/queries/live/index.js';
import { mayApprove } from '../../../packages/domain/journal/index.js';
import { type Content, grouped, html } from '../../../packages/views/report/index.js';
import { type User, may } from '../access/roles.js';
import type { Site, Visit } from '../site.js';
import { actionForm, commentField, otherSubmit, reasonField, submit } from './fields.js';
import { link } from './links.js';
import { empty, panel } from './parts.js';
import { againHref } from './proof-form.js';

/** Whether posting by this person also records their approval, so that the report can name the approver. */
export function isToApprove({ model }: Site, user: User, { request }: Run): boolean {
  const preparer = { by: request.requestedBy, userId: request.requesterId };
  return (
    user !== null &&
    !decisionOn(model, request) &&
    mayApprove({ by: user.name, userId: user.userId }, preparer)
  );
}

export function isPostable({ model }: Site, { request, status, entries }: Run): boolean {
  if (request.mode !== 'proof' || status !== 'done' || entries === 0) return false;
  const isRejected = decisionOn(model, request)?.isApproved === false;
  return !isRejected && !isOvertakenByClose(model, request) && !finalRunOf(model.runs(), request.runId);
}

export function postForm(site: Site, visit: Visit, run: Run): Content {
  const { model, base, money } = site;
  const { user, form } = visit;
  const { request } = run;
  if (!isPostable(site, run)) return null;
  if (!request.gainsAccount || !request.lossesAccount) {
    const advice = [
      'This proof has no gains and losses accounts. ',
      link(againHref(site, request), 'Run it again with them'),
      ' in order to post.',
    ];
    return panel('Post', null, empty(advice));
  }
  if (!may(user, 'approve'))
    return panel('Post', null, empty('It waits for an approver, who finds it on the first page.'));

  const { isFourEyes } = controlStateOf(model);
  const approves = isToApprove(site, user, run);
  const mayPost = approves || !isFourEyes || decisionOn(model, request) !== undefined;
  const fields = [
    mayPost
      ? html`<p>
          Posts exactly ${run.entries === 1 ? 'this entry' : `these ${grouped(run.entries)} entries`}, net
          <b>${money(run.gain - run.loss)} ${base}</b>, or nothing. A posted entry never changes.
        </p>`
      : html`<p>Four eyes are on: it needs an approver who has signed in, other than its preparer.</p>`,
    commentField(form),
  ];
  const buttons = [
    mayPost && submit(approves ? 'Approve and post' : 'Post this proof'),
    approves && isFourEyes && otherSubmit(visit, 'approve', 'Approve only'),
    otherSubmit(visit, 'reject', 'Reject'),
  ];
  return panel(
    'Post',
    null,
    actionForm(visit, { needs: 'approve', verb: mayPost ? 'post' : 'reject' }, fields, buttons),
  );
}

export function reverseForm({ model }: Site, visit: Visit, { request, status, entries }: Run): Content {
  const isStanding =
    request.mode === 'final' && status === 'done' && reversalIdOf(model, request.runId) === null;
  if (!isStanding || entries === 0 || request.reverses !== null || !may(visit.user, 'prepare')) return null;
  const fields = [
    html`<p>
      A reversal posts the exact opposite, and makes what this run settled due again. First it is a proof.
    </p>`,
    reasonField(visit.form),
  ];
  return panel(
    'Reverse',
    null,
    actionForm(visit, { needs: 'prepare', verb: 'reverse' }, fields, submit('Prepare the reversal')),
  );
}
