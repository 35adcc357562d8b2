import type { RunOptions } from '../../../packages/books/commands/index.js';
import type { RunRequest } from '../../../packages/domain/journal/index.js';
import { html } from '../../../packages/views/report/index.js';
import { Form } from '../forms.js';
import type { Page, Settings, Site, Visit } from '../site.js';
import { href } from './links.js';
import { button, field, heading, panel } from './parts.js';

const isRevaluation = (form: Form) => form.typed('kind') === 'unrealized';

/** What an empty field stands for, as on the command line. */
function defaultsOf(form: Form, settings: Settings) {
  const { gainsAccount, lossesAccount, unrealizedGainsAccount, unrealizedLossesAccount, closedThrough } =
    settings;
  return isRevaluation(form)
    ? { closedThrough, gainsAccount: unrealizedGainsAccount, lossesAccount: unrealizedLossesAccount }
    : { closedThrough, gainsAccount, lossesAccount };
}

/** They count only if the form has no faults afterwards. */
export function proofOptions(form: Form, settings: Settings): RunOptions {
  const defaults = defaultsOf(form, settings);
  if (isRevaluation(form)) form.require('cutOff', 'Say which day to revalue at.');
  return {
    mode: 'proof',
    kind: isRevaluation(form) ? 'unrealized' : 'realized',
    account: form.text('account'),
    currency: form.currency('currency'),
    cutOff: form.date('cutOff'),
    glDate: form.date('glDate'),
    closedThrough: form.date('closedThrough') ?? defaults.closedThrough,
    summarize: form.typed('summarize') !== '',
    gainsAccount: form.text('gainsAccount') ?? defaults.gainsAccount,
    lossesAccount: form.text('lossesAccount') ?? defaults.lossesAccount,
    cashAccounts: settings.cashAccounts,
    requestedBy: form.text('name') ?? 'console',
  };
}

/** The form, filled in as that run was. */
export function againHref(request: RunRequest): string {
  const { kind, account, currency, cutOff, glDate, closedThrough, gainsAccount, lossesAccount } = request;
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

export function newProofPage({ settings }: Site, { url }: Visit): Page {
  const values = new URLSearchParams(url.searchParams);
  for (const [name, value] of Object.entries(defaultsOf(new Form(values), settings)))
    if (value !== undefined && !values.has(name)) values.set(name, value);
  return proofFormPage(new Form(values));
}

export function proofFormPage(form: Form): Page {
  const revalues = isRevaluation(form);
  const title = revalues ? 'Revalue open lots' : 'Run a proof';
  const scope = [
    field(form, 'account', { label: 'Account', hint: 'Empty: all accounts.' }),
    field(form, 'currency', { label: 'Currency', hint: 'Empty: all currencies.' }),
    revalues
      ? field(form, 'cutOff', {
          label: 'As of',
          type: 'date',
          hint: 'At the last rate on or before this day.',
        })
      : field(form, 'cutOff', {
          label: 'Cut-off',
          type: 'date',
          hint: 'Only movements up to this day. Empty: all.',
        }),
  ];
  const entries = [
    field(form, 'gainsAccount', { label: 'Gains account', hint: 'Needed in order to post.' }),
    field(form, 'lossesAccount', { label: 'Losses account', hint: 'Needed in order to post.' }),
    field(form, 'glDate', {
      label: 'G/L date',
      type: 'date',
      hint: revalues ? 'Empty: the as-of date.' : "Empty: each movement's date, or today in a summary.",
    }),
    field(form, 'closedThrough', {
      label: 'Closed through',
      type: 'date',
      hint: 'Entries up to this day are dated the day after.',
    }),
    !revalues &&
      html`<label class="check">
        <input type="checkbox" name="summarize" ${form.typed('summarize') !== '' && 'checked'} />
        Summarize: one entry for each ledger, not for each document
      </label>`,
  ];
  const about = revalues
    ? 'A proof of the unrealized differences, with their reversal on the next day. It posts nothing.'
    : 'It shows the entries that are due. Nothing is posted until you have reviewed them.';
  const other = revalues
    ? button('/proof', 'Realized differences instead')
    : button('/proof?kind=unrealized', 'Revalue open lots instead');
  const body = html`<form class="narrow" method="post" action="/proof">
    ${heading(title, about, other)}
    <input type="hidden" name="kind" value="${revalues ? 'unrealized' : 'realized'}" />
    ${panel('Ledgers', null, html`<div class="fields">${scope}</div>`)}
    ${panel('Entries', null, html`<div class="fields">${entries}</div>`)}
    <div class="panel fields">
      ${field(form, 'name', { label: 'Your name', hint: 'Recorded with the run.' })}
      <button class="primary" data-busy="Running…">Run the proof</button>
    </div>
  </form>`;
  return { title, section: 'Runs', body, status: form.faults.size > 0 ? 400 : 200 };
}
