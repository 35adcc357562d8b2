import { type Month, monthOf, openMonth } from '../../../packages/books/queries/live/index.js';
import { isMonth } from '../../../packages/domain/calendar/index.js';
import { UsageError } from '../../../packages/domain/errors/index.js';
import { type Html, html } from '../../../packages/views/report/index.js';
import type { Site } from '../site.js';
import { hidden } from './fields.js';
import { monthName } from './parts.js';

export const queryOf = (url: URL): string => url.searchParams.get('q')?.trim() ?? '';

/** The month that the address asks for, as `period=2025-01`. */
export function periodOf(url: URL): Month | undefined {
  const name = url.searchParams.get('period')?.trim() ?? '';
  if (name === '') return undefined;
  if (!isMonth(name)) throw new UsageError('Give a period as YYYY-MM, such as 2025-01.');
  return monthOf(name);
}

/** The same, or else the month that is next to be closed. */
export function monthAsked(site: Site, url: URL): Month {
  return periodOf(url) ?? openMonth(site, site.settings.closedThrough);
}

/** Whether every word of the search is somewhere in the text, in either case. */
export function matcher(url: URL): (...texts: (string | null)[]) => boolean {
  const words = queryOf(url).toLowerCase().split(/\s+/).filter(Boolean);
  return (...texts) => {
    const text = words.length > 0 ? texts.join(' ').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
}

/** What to say of a list that the search or the period has left empty. Undefined if there is neither. */
export function noneMatching(url: URL, noun: string): string | undefined {
  const [query, period] = [queryOf(url), periodOf(url)];
  if (query === '') return period && `No ${noun} in ${monthName(period)}.`;
  return `No ${noun} ${period ? `in ${monthName(period)} ` : ''}matches “${query}”.`;
}

interface Filters {
  /** What can be searched for, if anything can. */
  readonly search?: string;
  /** The month shown; null if the list has no period. */
  readonly period?: Month | null | undefined;
  /** The parts of the query that outlast a search. */
  readonly kept?: readonly string[];
}

export function filterForm(url: URL, { search, period = periodOf(url), kept = [] }: Filters): Html {
  const others = [...url.searchParams].filter(([name]) => name === 'sort' || kept.includes(name));
  return html`<form class="search" action="${url.pathname}">
    ${others.map(([name, value]) => hidden(name, value))}
    ${search !== undefined && html`<input type="search" name="q" value="${queryOf(url)}" placeholder="${search}" aria-label="${search}" />`}
    ${period !== null && html`<label>Period <input type="month" name="period" value="${period?.name}" placeholder="YYYY-MM" /></label>`}
    <button>${search === undefined ? 'Show' : 'Search'}</button>
  </form>`;
}
