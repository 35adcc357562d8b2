import { html } from '../../../packages/views/report/index.js';
import type { Form } from '../forms.js';
import type { Page } from '../site.js';
import { tokenField } from './fields.js';
import { noticePage } from './notices.js';
import { button } from './parts.js';

export function tokenSignInPage(form: Form, next: string): Page {
  const body = html`<form class="notice" method="post" action="/sign-in">
    <h1>Sign in</h1>
    <p>This console can be reached from other machines, so reading it needs its token.</p>
    <input type="hidden" name="next" value="${next}" />
    ${tokenField(form)}
    <div class="actions"><button class="primary">Sign in</button></div>
  </form>`;
  return { title: 'Sign in', status: 401, body };
}

/** A link and not a redirect: the pages' security policy keeps a form from ending up at another site. */
export const providerSignInPage = (status: number, text: string, to: string): Page =>
  noticePage(status, 'Sign in', text, button(to, 'Sign in', 'primary'));
