import { type Content, html } from '../../../packages/views/report/index.js';
import type { Form } from '../forms.js';
import type { Page } from '../site.js';
import { button, field } from './parts.js';

export function noticePage(status: number, title: string, text: Content, ways?: Content): Page {
  const body = html`<section class="notice" role="alert">
    <h1>${title}</h1>
    <p>${text}</p>
    <div class="actions">${ways ?? button('/', 'Go to the overview')}</div>
  </section>`;
  return { title, status, body };
}

export const TOKEN_HINT = 'From LOTSTREAM_CONSOLE_TOKEN, or the file console-token in the data folder.';

export function signInPage(form: Form, next: string): Page {
  const body = html`<form class="notice" method="post" action="/sign-in">
    <h1>Sign in</h1>
    <p>This console can be reached from other machines, so reading it needs its token.</p>
    <input type="hidden" name="next" value="${next}" />
    ${field(form, 'token', { label: 'Token', type: 'password', hint: TOKEN_HINT })}
    <div class="actions"><button class="primary">Sign in</button></div>
  </form>`;
  return { title: 'Sign in', status: 401, body };
}
