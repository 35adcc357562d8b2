import { type Content, type Html, html } from '../../../packages/views/report/index.js';
import { type Permission, may, rolesFor } from '../access/roles.js';
import type { Form } from '../forms.js';
import type { Visit } from '../site.js';
import { banner, empty } from './parts.js';

interface Field {
  readonly label: string;
  readonly hint?: Content;
  readonly type?: 'text' | 'date' | 'password';
}

function labelled(form: Form, name: string, { label, hint }: Field, control: (common: Html) => Html): Html {
  const fault = form.faults.get(name);
  const common = html`id="${name}" name="${name}" aria-describedby="${name}-hint"
  aria-invalid="${String(fault !== undefined)}" ${name === [...form.faults.keys()][0] && 'autofocus'}`;
  return html`<div class="field">
    <label for="${name}">${label}</label>
    ${control(common)}
    <small id="${name}-hint" class="${fault && 'fault'}">${fault ?? hint}</small>
  </div>`;
}

export function field(form: Form, name: string, { type = 'text', ...about }: Field): Html {
  const [autocomplete, value] = type === 'password' ? ['current-password', ''] : ['on', form.typed(name)];
  return labelled(
    form,
    name,
    about,
    (common) => html`<input ${common} type="${type}" autocomplete="${autocomplete}" value="${value}" />`,
  );
}

/** @param options Their texts, by value. */
export function select(form: Form, name: string, about: Field, options: Record<string, string>): Html {
  const items = Object.entries(options).map(
    ([value, text]) =>
      html`<option value="${value}" ${value === form.typed(name) && 'selected'}>${text}</option>`,
  );
  return labelled(
    form,
    name,
    about,
    (common) =>
      html`<select ${common}>
        ${items}
      </select>`,
  );
}

export const checkbox = (form: Form, name: string, label: Content, value = 'on'): Html =>
  html`<label class="check">
    <input
      type="checkbox"
      name="${name}"
      value="${value}"
      ${form.ticked(name).includes(value) && 'checked'}
    />
    <span>${label}</span>
  </label>`;

export const hidden = (name: string, value: string): Html =>
  html`<input type="hidden" name="${name}" value="${value}" />`;

export const tokenField = (form: Form): Html =>
  field(form, 'token', {
    label: 'Token',
    type: 'password',
    hint: 'From LOTSTREAM_CONSOLE_TOKEN, or the file console-token in the data folder.',
  });

export const reasonField = (form: Form, label = 'Reason', hint = 'Kept in the audit trail.'): Html =>
  field(form, 'reason', { label, hint });

/** Not an input, in which Enter would approve what the comment was meant to reject. */
export const commentField = (form: Form): Html =>
  labelled(
    form,
    'reason',
    { label: 'Comment', hint: 'Needed in order to reject.' },
    (common) => html`<textarea ${common}>${form.typed('reason')}</textarea>`,
  );

export const submit = (text: string): Html =>
  html`<button class="primary" data-busy="Working…">${text}</button>`;

/** Where this page's form for that action is posted. */
export const actionHref = ({ url }: Visit, verb: string): string => `${url.pathname}/${verb}${url.search}`;

export const notAllowed = (needs: Permission): Html => empty(`This needs ${rolesFor(needs)}.`);

/** A form that writes to the log. Under the token it also asks who is writing, and for the token. */
export function actionForm(
  visit: Visit,
  { needs, verb, above }: { needs: Permission; verb: string; above?: Content },
  fields: Content,
  buttons: Content,
): Content {
  const { user, form } = visit;
  if (!may(user, needs)) return [above, notAllowed(needs)];
  const signature = user === null && [
    field(form, 'name', { label: 'Your name', hint: 'Kept in the audit trail.' }),
    tokenField(form),
  ];
  return html`<form method="post" action="${actionHref(visit, verb)}">
    ${above}
    <div class="fields single">
      ${fields} ${signature}
      <div class="actions">${buttons}</div>
    </div>
  </form>`;
}

export const refusalOf = ({ refusal }: Form): Content => refusal !== undefined && banner('bad', refusal);

/** A second button, which sends the same form to another action. */
export const otherSubmit = (visit: Visit, verb: string, text: string): Html =>
  html`<button formaction="${actionHref(visit, verb)}" data-busy="Working…">${text}</button>`;
