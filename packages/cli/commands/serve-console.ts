import type { FastifyInstance } from 'fastify';
import { loadToken, mountConsole } from '../../../services/console/index.js';
import type { Client } from '../../books/commands/index.js';
import { secret } from '../../streams/log/index.js';
import type { Session } from '../session.js';
import { processBatch } from './batch.js';
import { intakeOf } from './serve-uploads.js';

/** Gives the console what the config and the environment say. */
export function addConsole(
  app: FastifyInstance,
  session: Session,
  client: Client,
  { address, dropDir }: { address: string; dropDir: string | undefined },
) {
  const { config } = session;
  const { pipeline } = client;
  const signIn = config.oidc
    ? { oidc: { ...config.oidc, clientSecret: secret('OIDC_CLIENT_SECRET') } }
    : loadToken(pipeline.dataDir);
  const follow = mountConsole(app, {
    client,
    ...signIn,
    address,
    hosts: process.env.LOTSTREAM_CONSOLE_HOSTS?.split(/[\s,]+/).filter(Boolean) ?? [],
    settings: { ...config, reconcile: session.reconcileOptions, dropDir },
    intake: intakeOf(pipeline, () => session.ingestSettings, Object.keys(config.sources ?? {})),
    processBatch: config.batchProcessor && ((runId) => processBatch(session, pipeline, runId)),
  });
  return { follow, tokenFile: 'path' in signIn ? signIn.path : undefined };
}
