import type { Month } from '../../../packages/books/queries/live/index.js';
import type { Money } from '../../../packages/domain/money/index.js';
import type { Author } from '../../../packages/streams/events/index.js';
import { type Content, type Html, amount, html, isZero } from '../../../packages/views/report/index.js';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

export const badge = (tone: Tone, text: string): Html => html`<span class="badge ${tone}">${text}</span>`;

export const soft = (text: Content): Html => html`<span class="soft">${text}</span>`;

export const figure = (text: Money | string): Html =>
  html`<span class="${isZero(text) && 'zero'}">${amount(text)}</span>`;

export const timeOf = (at: string): string => `${at.slice(0, 10)} ${at.slice(11, 16)} UTC`;

export const banner = (tone: Tone, content: Content): Html =>
  html`<div class="banner ${tone}" role="${tone === 'bad' ? 'alert' : 'status'}">${content}</div>`;

export const empty = (content: Content): Html => html`<p class="empty">${content}</p>`;

/** Replaced in place when the log moves on. It must hold no field that a person may be typing in. */
export const live = (id: string, content: Content): Html => html`<div id="${id}" data-live>${content}</div>`;

export function heading(title: Content, about: Content, actions?: Content): Html {
  return html`<div class="heading">
    <div>
      <h1>${title}</h1>
      <p>${about}</p>
    </div>
    <div class="actions">${actions}</div>
  </div>`;
}

export const button = (to: string, text: string, look?: 'primary'): Html =>
  html`<a class="button ${look}" href="${to}">${text}</a>`;

export function panel(title: Content, aside: Content, content: Content): Html {
  return html`<section class="panel">
    <header>
      <h2>${title}</h2>
      <div>${aside}</div>
    </header>
    ${content}
  </section>`;
}

export type Term = readonly [label: string, value: Content, note?: Content];

/** `figures` are a page's headline amounts, `facts` its small print. */
export function terms(look: 'figures' | 'facts', list: readonly Term[]): Html {
  const items = list.map(
    ([label, value, note]) =>
      html`<div>
        <dt>${label}</dt>
        <dd>${value}${note && html`<small>${note}</small>`}</dd>
      </div>`,
  );
  return html`<dl class="${look}">${items}</dl>`;
}

export const bullets = (items: readonly Content[]): Html =>
  html`<ul class="list">
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;

const MONTH_NAME = new Intl.DateTimeFormat('en-US', { month: 'long', year: 'numeric', timeZone: 'UTC' });

export const monthName = ({ from }: Month): string => MONTH_NAME.format(new Date(from));

/** Who did something, when and why. */
export const signed = ({ by, at, reason }: Author): Html =>
  html`<bdi>${by}</bdi> on ${timeOf(at)}${reason !== null && html`: “<bdi>${reason}</bdi>”`}`;

/** A page's matter, with a column for its forms beside it. On a phone that comes last, unless it is asked for first. */
export const sided = (main: Content, side: Content, order?: 'side-first'): Html =>
  html`<div class="columns sided ${order}">
    <div>${main}</div>
    <div>${side}</div>
  </div>`;

export const columns = (content: Content): Html => html`<div class="columns">${content}</div>`;
