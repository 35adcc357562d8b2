import type { Money } from '../../../packages/domain/money/index.js';
import {
  type Column,
  type Content,
  type Html,
  type Row,
  amount,
  grouped,
  html,
  isZero,
  table,
} from '../../../packages/views/report/index.js';
import type { Form } from '../forms.js';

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

export const figures = (...titles: string[]): Column[] => titles.map((title) => [title, 'figure']);

export function grid(columns: readonly Column[], rows: readonly Row[], ifEmpty: Content = 'None.'): Html {
  return rows.length === 0 ? empty(ifEmpty) : html`<div class="scroll">${table(columns, rows)}</div>`;
}

/** The address with some of its query changed. */
export function withQuery(url: URL, changes: Record<string, string>): string {
  const query = new URLSearchParams(url.searchParams);
  for (const [name, value] of Object.entries(changes)) query.set(name, value);
  return `${url.pathname}?${query.toString()}`;
}

/** The slice of a long list that the address asks for, and the links to the others. */
export function paging(url: URL, count: number, { name = 'page', size = 50 } = {}) {
  const pages = Math.max(Math.ceil(count / size), 1);
  const page = Math.min(Math.max(Math.trunc(Number(url.searchParams.get(name))) || 1, 1), pages);
  const [start, end] = [(page - 1) * size, Math.min(page * size, count)];
  const to = (target: number, text: string) =>
    target === page || target < 1 || target > pages
      ? html`<span>${text}</span>`
      : html`<a href="${withQuery(url, { [name]: String(target) })}">${text}</a>`;
  const pager =
    pages > 1 &&
    html`<nav class="pager" aria-label="Pages">
      <p>${grouped(start + 1)}–${grouped(end)} of ${grouped(count)}</p>
      ${to(1, 'First')} ${to(page - 1, 'Previous')} ${to(page + 1, 'Next')} ${to(pages, 'Last')}
    </nav>`;
  return { start, end, pager };
}

/** A page of a list that is all in memory. */
export function pageOf<T>(url: URL, list: readonly T[], options?: Parameters<typeof paging>[2]) {
  const { start, end, pager } = paging(url, list.length, options);
  return { shown: list.slice(start, end), pager };
}

export const queryOf = (url: URL): string => url.searchParams.get('q')?.trim() ?? '';

/** Whether every word of the search is somewhere in the text, in either case. */
export function matcher(url: URL): (...texts: (string | null)[]) => boolean {
  const words = queryOf(url).toLowerCase().split(/\s+/).filter(Boolean);
  return (...texts) => {
    const text = words.length > 0 ? texts.join(' ').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
}

/** @param kept The parts of the query that outlast a search. */
export function searchForm(url: URL, label: string, kept: readonly string[] = []): Html {
  const hidden = [...url.searchParams].filter(([name]) => kept.includes(name));
  return html`<form class="search" action="${url.pathname}">
    ${hidden.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`)}
    <input type="search" name="q" value="${queryOf(url)}" placeholder="${label}" aria-label="${label}" />
    <button>Search</button>
  </form>`;
}

interface Field {
  readonly label: string;
  readonly hint?: Content;
  readonly type?: 'text' | 'date' | 'password';
}

export function field(form: Form, name: string, { label, hint, type = 'text' }: Field): Html {
  const fault = form.faults.get(name);
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <input
      id="${name}"
      name="${name}"
      type="${type}"
      autocomplete="${type === 'password' ? 'current-password' : 'on'}"
      value="${type === 'password' ? '' : form.typed(name)}"
      aria-describedby="${name}-hint"
      aria-invalid="${String(fault !== undefined)}"
      ${name === [...form.faults.keys()][0] && 'autofocus'}
    />
    <small id="${name}-hint" class="${fault && 'fault'}">${fault ?? hint}</small>
  </div>`;
}
