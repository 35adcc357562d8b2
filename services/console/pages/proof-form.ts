import type { RunOptions } from '../../../packages/books/commands/index.js';
import { isOvertakenByClose } from '../../../packages/books/queries/live/index.js';
import {
  RUN_KINDS,
  RUN_KIND_NAMES,
  type RunKind,
  type RunRequest,
  laterOf,
} from '../../../packages/domain/journal/index.js';
import { html } from '../../../packages/views/report/index.js';
import type { User } from '../access/roles.js';
import { Form } from '../forms.js';
import type { Page, Settings, Site, Visit } from '../site.js';
import { checkbox, field, hidden, submit } from './fields.js';
import { href, runHref } from './links.js';
import { button, heading, panel } from './parts.js';

const kindOf = (form: Form): RunKind =>
  RUN_KIND_NAMES.find((kind) => kind === form.typed('kind')) ?? 'realized';

const WORDING = {
  realized: {
    title: 'Run a proof',
    about: 'It shows the entries that are due. Nothing is posted until they have been reviewed.',
    cutOff: { label: 'Cut-off', hint: 'Only movements up to this day. Empty: all.' },
    glDate: "Empty: each movement's date, or today in a summary.",
    instead: 'Realized differences instead',
  },
  unrealized: {
    title: 'Revalue open lots',
    about: 'A proof of the unrealized differences, with their reversal on the next day. It posts nothing.',
    cutOff: { label: 'As of', hint: 'At the last rate on or before this day.' },
    glDate: 'Empty: the as-of date.',
    instead: 'Revalue open lots instead',
  },
} satisfies Record<RunKind, unknown>;

/** What an empty field stands for, as on the command line. */
function defaultsOf(form: Form, settings: Settings) {
  const { gains, losses } = RUN_KINDS[kindOf(form)].accountKeys;
  return {
    closedThrough: settings.closedThrough,
    gainsAccount: settings[gains],
    lossesAccount: settings[losses],
  };
}

/** They count only if the form has no faults afterwards. */
export function proofOptions({ form, user }: Visit, settings: Settings): RunOptions {
  const defaults = defaultsOf(form, settings);
  if (RUN_KINDS[kindOf(form)].revalues) form.require('cutOff', 'Say which day to revalue at.');
  return {
    mode: 'proof',
    kind: kindOf(form),
    account: form.text('account'),
    currency: form.currency('currency'),
    cutOff: form.date('cutOff'),
    glDate: form.date('glDate'),
    closedThrough: laterOf(form.date('closedThrough') ?? null, defaults.closedThrough ?? null),
    summarize: form.typed('summarize') !== '',
    gainsAccount: form.text('gainsAccount') ?? defaults.gainsAccount,
    lossesAccount: form.text('lossesAccount') ?? defaults.lossesAccount,
    requestedBy: user?.name ?? form.text('name') ?? 'console',
    requesterId: user?.userId,
  };
}

/** The form, filled in as that run was. */
export function againHref({ model }: Site, request: RunRequest): string {
  if (request.reverses !== null) return runHref(request.reverses);
  const { kind, account, currency, cutOff, glDate, gainsAccount, lossesAccount } = request;
  // A request includes the close of its time, which must not outlast a reopening.
  const closedThrough = isOvertakenByClose(model, request) ? null : request.closedThrough;
  const options = {
    kind,
    account,
    currency,
    cutOff,
    glDate,
    closedThrough,
    gainsAccount,
    lossesAccount,
    summarize: request.summarize ? 'on' : null,
  };
  return href(
    '/proof',
    Object.fromEntries(
      Object.entries(options).flatMap(([name, value]) => (value === null ? [] : [[name, value]])),
    ),
  );
}

export function newProofPage({ settings }: Site, { url, user }: Visit): Page {
  const values = new URLSearchParams(url.searchParams);
  for (const [name, value] of Object.entries(defaultsOf(new Form(values), settings)))
    if (value !== undefined && !values.has(name)) values.set(name, value);
  return proofFormPage(new Form(values), user);
}

export function proofFormPage(form: Form, user: User): Page {
  const kind = kindOf(form);
  const { title, about, cutOff, glDate } = WORDING[kind];
  const scope = [
    field(form, 'account', { label: 'Account', hint: 'Empty: all accounts.' }),
    field(form, 'currency', { label: 'Currency', hint: 'Empty: all currencies.' }),
    field(form, 'cutOff', { ...cutOff, type: 'date' }),
  ];
  const entries = [
    field(form, 'gainsAccount', { label: 'Gains account', hint: 'Needed in order to post.' }),
    field(form, 'lossesAccount', { label: 'Losses account', hint: 'Needed in order to post.' }),
    field(form, 'glDate', {
      label: 'G/L date',
      type: 'date',
      hint: glDate,
    }),
    field(form, 'closedThrough', {
      label: 'Closed through',
      type: 'date',
      hint: 'Adds to the close: entries up to this day are dated the day after.',
    }),
    !RUN_KINDS[kind].revalues &&
      checkbox(form, 'summarize', 'Summarize: one entry for each ledger, not for each document'),
  ];
  const other = RUN_KIND_NAMES.filter((each) => each !== kind).map((each) =>
    button(href('/proof', { kind: each }), WORDING[each].instead),
  );
  const body = html`<form class="narrow" method="post" action="/proof">
    ${heading(title, about, other)} ${hidden('kind', kind)}
    ${panel('Ledgers', null, html`<div class="fields">${scope}</div>`)}
    ${panel('Entries', null, html`<div class="fields">${entries}</div>`)}
    <div class="panel fields single">
      ${user === null && field(form, 'name', { label: 'Your name', hint: 'Recorded with the run.' })}
      <div class="actions">${submit('Run the proof')}</div>
    </div>
  </form>`;
  return { title, section: 'Runs', body, status: form.faults.size > 0 ? 400 : 200 };
}
