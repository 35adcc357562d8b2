import {
  type Column,
  type Content,
  type Html,
  type Row,
  grouped,
  html,
} from '../../../packages/views/report/index.js';
import { withQuery } from './links.js';
import { empty } from './parts.js';

export const figures = (...titles: string[]): Column[] => titles.map((title) => [title, 'figure']);

type Key = string | number | bigint;

/** The order that the address asks for, as `sort=Date` or `sort=-Date`, and the links in a table's head. */
export class Sorting<T> {
  private readonly title: string;
  private readonly isDescending: boolean;

  /** @param keys By the title of their column. */
  constructor(
    private readonly url: URL,
    private readonly keys: Readonly<Record<string, (item: T) => Key>>,
  ) {
    const asked = url.searchParams.get('sort') ?? '';
    this.isDescending = asked.startsWith('-');
    this.title = asked.replace(/^-/, '');
  }

  get isAsked(): boolean {
    return Object.hasOwn(this.keys, this.title);
  }

  sorted(items: readonly T[]): readonly T[] {
    const keyOf = this.isAsked ? this.keys[this.title] : undefined;
    if (!keyOf) return items;
    const sign = this.isDescending ? -1 : 1;
    return items
      .map((item) => ({ item, key: keyOf(item) }))
      .sort((a, b) => (a.key < b.key ? -sign : a.key > b.key ? sign : 0))
      .map(({ item }) => item);
  }

  /** Figures go largest first at the first click, and text from A. */
  head([title, kind]: Column): Html | undefined {
    if (!Object.hasOwn(this.keys, title)) return undefined;
    const isCurrent = title === this.title;
    const descends = isCurrent ? !this.isDescending : kind === 'figure';
    const to = withQuery(this.url, { sort: (descends ? '-' : '') + title, page: '1' });
    const order = isCurrent ? (this.isDescending ? 'descending' : 'ascending') : 'none';
    return html`<th scope="col" class="${kind}" aria-sort="${order}"><a href="${to}">${title}</a></th>`;
  }
}

const MOST_COLUMNS_ON_A_PHONE = 3;

/** Each cell names its column, because on a narrow screen a wide table's row is laid out as a card. */
export function grid(
  columns: readonly Column[],
  rows: readonly Row[],
  ifEmpty: Content = 'None.',
  sorting?: Pick<Sorting<never>, 'head'>,
  hasCards = columns.length > MOST_COLUMNS_ON_A_PHONE,
): Html {
  if (rows.length === 0) return empty(ifEmpty);
  const heads = columns.map(
    (column) => sorting?.head(column) ?? html`<th scope="col" class="${column[1]}">${column[0]}</th>`,
  );
  const lines = rows.map(({ cells, look }) => {
    const line = columns.map(
      ([title, kind], n) => html`<td class="${kind}" data-label="${title}"><div>${cells[n]}</div></td>`,
    );
    return html`<tr class="${look}">
      ${line}
    </tr>`;
  });
  return html`<div class="scroll">
    <table class="${hasCards && 'cards'}">
      <thead>
        <tr>
          ${heads}
        </tr>
      </thead>
      <tbody>
        ${lines}
      </tbody>
    </table>
  </div>`;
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
