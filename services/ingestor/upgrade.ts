import { HaltError, InputError } from '../../packages/domain/errors/index.js';
import { AUDIT, type Author, MOVEMENTS, UPGRADES } from '../../packages/streams/events/index.js';
import { type Pipeline, readAll, readOpened } from '../../packages/streams/pipeline/index.js';
import type { IngestSettings } from './settings.js';

/** The version of the rules that the log has been brought to. Throws if they are later than this release's. */
export async function rulesVersionOf({ log, rulesVersion }: Pipeline): Promise<number> {
  const [opened, upgrades] = await Promise.all([readOpened(log), readAll(log, UPGRADES)]);
  const version = upgrades.at(-1)?.to ?? opened?.rulesVersion ?? rulesVersion;
  if (version <= rulesVersion) return version;
  throw new HaltError(
    `This log is valued by rules of version ${version}, and this lotstream has ${rulesVersion}. Upgrade lotstream.`,
  );
}

/**
 * Brings a log to this release's rules, unless it is there: derives its movements again, and has the engine emit
 * how their values differ. It is one transaction, and posts nothing.
 */
export async function upgradeLog(
  pipeline: Pipeline,
  settings: IngestSettings,
  author: Author,
): Promise<void> {
  const to = pipeline.rulesVersion;
  if ((await rulesVersionOf(pipeline)) === to) return;
  const [{ rederiveInto }, { assumptionsUsed }] = await Promise.all([
    import('./rederive.js'),
    import('./assumptions-used.js'),
  ]);
  await pipeline.channel(MOVEMENTS);
  const [upgrades, audit] = [await pipeline.channel(UPGRADES), await pipeline.channel(AUDIT)];
  pipeline.logger.warn(
    {},
    `Upgrading the log to rules of version ${to}. Nothing is posted; the next proof shows any adjustments.`,
  );
  await pipeline
    .publish(async (outbox) => {
      // Only now, with other publishers fenced, is the answer final.
      const from = await rulesVersionOf(pipeline);
      if (from === to) return;
      const used = await assumptionsUsed(pipeline, settings);
      await rederiveInto(outbox, pipeline, settings, {
        assumptionsOf: (fileId) => used.of(fileId),
        closingMark: { type: 'upgrade', rulesVersion: to },
      });
      // The first release kept these settings only in the config. Tomorrow's file must be read as today's was.
      for (const [section, values] of from === 1 ? Object.entries<object>({ ...used.latest }) : []) {
        for (const [key, value] of Object.entries(values))
          outbox.put(audit, null, {
            type: 'setting',
            name: `${section}.${key}`,
            value: JSON.stringify(value),
            author,
          });
      }
      outbox.put(upgrades, null, { from, to, author });
      const detail = `Upgraded the rules from version ${from} to ${to}.`;
      outbox.put(audit, null, { type: 'action', action: 'upgrade', subject: null, detail, author });
    }, Infinity)
    .catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new HaltError(
        `The log cannot be upgraded: ${error.message}. Nothing has changed. Retract that file with the release that took it, and try again.`,
      );
    });
}
