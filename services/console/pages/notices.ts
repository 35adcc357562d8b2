import { type Content, html } from '../../../packages/views/report/index.js';
import type { Page } from '../site.js';
import { button } from './parts.js';

export function noticePage(status: number, title: string, text: Content, ways?: Content): Page {
  const body = html`<section class="notice" role="alert">
    <h1>${title}</h1>
    <p>${text}</p>
    <div class="actions">${ways ?? button('/', 'Go to the first page')}</div>
  </section>`;
  return { title, status, body };
}
