import type { SourceView } from '../../../packages/books/queries/index.js';
import type { Source } from '../../../packages/domain/fifo/index.js';
import type { LedgerName } from '../../../packages/domain/journal/index.js';
import { type Content, type Html, html } from '../../../packages/views/report/index.js';

/** Text from files goes in the query, where neither `/` nor `..` means anything. */
export const href = (path: string, query: Record<string, string>): string =>
  `${path}?${new URLSearchParams(query).toString()}`;

export const link = (to: string, text: Content): Html => html`<a href="${to}">${text}</a>`;

export const runHref = (runId: string): string => `/runs/${encodeURIComponent(runId)}`;

export const runLink = (runId: string): Html => link(runHref(runId), runId);

export const entryLink = (id: string, text: Content = id): Html =>
  link(`/entries/${encodeURIComponent(id)}`, text);

/** Without a revision, to the latest. */
export const differenceLink = (id: string, text: Content, revision?: number): Html =>
  link(href('/difference', { id, ...(revision && { revision: String(revision) }) }), text);

export const ledgerLink = ({ account, currency }: LedgerName): Html =>
  link(href('/ledger', { account, currency }), html`<bdi>${account}</bdi> ${currency}`);

export const recordLink = ({ fileId, line }: Source, text: Content): Html =>
  link(`/records/${encodeURIComponent(fileId)}/${line}`, text);

export const sourceLink = (source: SourceView | null): Content =>
  source && recordLink(source, `${source.file} line ${source.line}`);

export const fileHref = (fileId: string): string => `/files/${encodeURIComponent(fileId)}`;

export const fileLink = ({ fileId, name }: { fileId: string; name: string }): Html =>
  link(fileHref(fileId), html`<bdi>${name}</bdi>`);

/** The address with some of its query changed. */
export function withQuery(url: URL, changes: Record<string, string>): string {
  return href(url.pathname, { ...Object.fromEntries(url.searchParams), ...changes });
}
