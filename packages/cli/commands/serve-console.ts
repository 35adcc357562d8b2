import type { FastifyInstance } from 'fastify';
import { loadToken, mountConsole } from '../../../services/console/index.js';
import type { Client } from '../../books/commands/index.js';
import type { Session } from '../session.js';
import { processBatch } from './batch.js';

/** Gives the console what the config and the environment say. */
export function addConsole(
  app: FastifyInstance,
  session: Session,
  client: Client,
  { address, dropDir }: { address: string; dropDir: string | undefined },
) {
  const { config } = session;
  const { token, path: tokenFile } = loadToken(client.pipeline.dataDir);
  const follow = mountConsole(app, {
    client,
    token,
    address,
    hosts: process.env.LOTSTREAM_CONSOLE_HOSTS?.split(/[\s,]+/).filter(Boolean) ?? [],
    settings: { ...config, reconcile: session.reconcileOptions, dropDir },
    processBatch: config.batchProcessor && ((runId) => processBatch(session, client.pipeline, runId)),
  });
  return { follow, tokenFile };
}
