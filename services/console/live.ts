import { PassThrough } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import type { ReadModel } from '../../packages/books/queries/live/index.js';

const LOOK_MS = 250;
/** Proxies close a stream that stays silent. */
const LOOKS_PER_HEARTBEAT = 80;

/** Server-sent events that say only that something has changed. The page then fetches itself again. */
export function addLiveRoute(app: FastifyInstance, model: ReadModel): void {
  app.get('/changes', { config: { needs: 'read' }, exposeHeadRoute: false }, (_, reply) => {
    const stream = new PassThrough();
    let [sent, looks] = ['', 0];
    const look = () => {
      const { version } = model;
      if (stream.writableNeedDrain || (version === sent && ++looks % LOOKS_PER_HEARTBEAT !== 0)) return;
      stream.write(`data: ${(sent = version)}\n\n`);
    };
    const timer = setInterval(look, LOOK_MS).unref();
    stream.on('close', () => clearInterval(timer));
    look();
    return reply.type('text/event-stream').header('x-accel-buffering', 'no').send(stream);
  });
}
