import { UsageError } from '../../../packages/domain/errors/index.js';
import { may, rolesFor } from '../access/roles.js';
import { checklistAsked } from '../pages/checklist.js';
import { closePage, hasOpenSteps } from '../pages/close.js';
import {
  NEEDS_SIGN_IN,
  fourEyesPage,
  permissionToLoosen,
  reopenPage,
  requestPage,
} from '../pages/controls.js';
import { periodOf } from '../pages/filters.js';
import { href } from '../pages/links.js';
import { type Action, NotAllowedError, type Site, type Visit } from '../site.js';

function checkMayLoosen(site: Site, { user }: Visit): void {
  const needs = permissionToLoosen(site);
  if (!may(user, needs))
    throw new NotAllowedError(`While four eyes are off, this needs ${rolesFor(needs)}. Nothing was changed.`);
}

export const closePeriod: Action = {
  needs: 'approve',
  page: closePage,
  async perform(site, visit, actor) {
    const { form, url } = visit;
    if (periodOf(url) === undefined) return undefined;
    const checklist = await checklistAsked(site, visit);
    const { month, closed } = checklist;
    if (!closed.isDone && hasOpenSteps(checklist))
      form.require('reason', 'Say why it is closed with steps still to do.');
    if (form.faults.size > 0) return undefined;
    if (!closed.isDone)
      await site.client.close({ through: month.to, isForced: form.typed('force') !== '' }, actor);
    return href('/', { period: month.name });
  },
};

export const reopenPeriod: Action = {
  needs: 'request',
  page: reopenPage,
  askReason: 'Say why it is reopened.',
  async perform(site, visit, actor) {
    checkMayLoosen(site, visit);
    visit.form.require('from', 'Say from which day.');
    const from = visit.form.date('from');
    if (from === undefined) return undefined;
    await site.client.reopen(from, actor);
    return '/';
  },
};

export const setFourEyes: Action = {
  needs: 'request',
  page: fourEyesPage,
  askReason: 'Say why.',
  async perform(site, visit, actor) {
    checkMayLoosen(site, visit);
    const policy = visit.form.choice('policy', ['on', 'off']);
    if (policy === undefined) return undefined;
    if (policy === 'on' && visit.user === null) throw new UsageError(NEEDS_SIGN_IN);
    await site.client.setFourEyes(policy === 'on', actor);
    return '/';
  },
};

export const approveRequest: Action = {
  needs: 'approve',
  page: requestPage,
  async perform({ client }, { params: { id = '' } }, actor) {
    await client.approve(id, actor);
    return '/';
  },
};

export const rejectRequest: Action = {
  needs: 'approve',
  page: requestPage,
  askReason: 'Say why it is rejected.',
  async perform({ client }, { params: { id = '' } }, actor) {
    await client.reject(id, actor);
    return '/';
  },
};
