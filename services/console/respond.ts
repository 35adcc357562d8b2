import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ReadModel } from '../../packages/books/queries/live/index.js';
import { LotstreamError, UsageError, messageOf } from '../../packages/domain/errors/index.js';
import { DamagedStoreError } from '../../packages/streams/store/index.js';
import { Form } from './forms.js';
import { type Frame, type Freshness, layout } from './pages/layout.js';
import { noticePage } from './pages/notices.js';
import { NotAllowedError, NotFoundError, type Page } from './site.js';

export function send(reply: FastifyReply, page: Page, frame?: Frame): FastifyReply {
  return reply
    .code(page.status ?? 200)
    .removeHeader('content-disposition')
    .type('text/html; charset=utf-8')
    .send(layout(page, frame));
}

export const urlOf = ({ url }: FastifyRequest): URL => new URL(url, 'http://console');

export const formOf = ({ body }: FastifyRequest): Form =>
  new Form(body instanceof URLSearchParams ? body : undefined);

export const freshnessOf = ({ version, faults }: ReadModel, isBehind = false): Freshness => ({
  version,
  faults,
  isBehind,
});

/** What a person is told of an error. One that was not written for them goes only to the log. */
export function errorPage(model: ReadModel, error: unknown, { method, routeOptions }: FastifyRequest): Page {
  if (error instanceof NotFoundError) return noticePage(404, 'Not found', error.message);
  if (error instanceof NotAllowedError) return noticePage(403, 'Not allowed', error.message);
  if (error instanceof UsageError) return noticePage(400, 'That cannot be done', error.message);
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status < 500) return noticePage(status, 'The request cannot be read', messageOf(error));

  if (error instanceof DamagedStoreError) model.discardIf(error);
  const caution = method === 'POST' && ' See the audit trail before you try again: it may have been done.';
  if (error instanceof LotstreamError) {
    const page = noticePage(503, 'Not available just now', [error.message, caution]);
    return method === 'GET' ? { ...page, refresh: 'waiting' } : page;
  }
  model.pipeline.logger.error({ service: 'console', route: routeOptions.url, err: error }, 'A page failed.');
  return noticePage(500, 'Something went wrong', ["The server's log has the cause.", caution]);
}
