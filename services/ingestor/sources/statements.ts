import { formatAmount, placesOf } from '../../../packages/domain/money/index.js';
import type { Overlap } from '../../../packages/domain/movements/index.js';
import {
  type Chain,
  type Passage,
  type Statement,
  type StatementSettings,
  chainsOf,
  daysOf,
  firstDateOf,
  inspectStatements,
  isStatementForm,
  movementsOf,
  noticesOf,
  readStatements,
  replacedDates,
  rereadStatement,
} from '../../../packages/sources/statements/index.js';
import { MOVEMENTS, STATEMENTS, type StatementEvent } from '../../../packages/streams/events/index.js';
import { type EndFacts, NO_CONTENTS, isCounted, markEnd, notRates } from '../job.js';
import type { IngestSettings } from '../settings.js';
import type { SourceReader } from './reader.js';

export const statements: SourceReader = {
  async split(source, job, settings) {
    if (job.onlyRates) throw notRates(job);
    const { pipeline, origin, outbox } = job;
    const overlap = settings.tables?.overlap ?? null;
    const file = await readStatements(source, settingsOf(settings));
    const [records, movements] = [await pipeline.channel(STATEMENTS), await pipeline.channel(MOVEMENTS)];
    const counts = { records: 0, movements: 0 };
    for (const event of eventsOf(file.statements, origin.fileId)) {
      outbox.put(records, event.account, event);
      counts.records++;
      if (outbox.hasFullBatches) await outbox.drain();
    }
    for (const movement of movementsOf(file.chains, origin)) {
      outbox.put(movements, movement.account, movement);
      if (isCounted(movement)) counts.movements++;
      if (outbox.hasFullBatches) await outbox.drain();
    }
    await markEnd(job, endOf(file.chains, overlap, source.name));
    const notices = noticesOf(file, origin.base);
    return { ...NO_CONTENTS, ...counts, form: file.form, dataDate: lastDayOf(file.chains), overlap, notices };
  },

  async *decode(source, { settings }) {
    const file = await readStatements(source, settingsOf(settings));
    for (const statement of file.statements) {
      const places = placesOf(statement.currency, settings.places) ?? 2;
      const shown = ([name, value]: [string, unknown]) =>
        [name, typeof value === 'bigint' ? formatAmount(value, places) : value] as const;
      yield Array.from(eventsOf([statement], ''), ({ type, form, line, fileId, raw, ...fields }) => ({
        form,
        recordType: type,
        line,
        fields: Object.fromEntries(Object.entries(fields).map(shown)),
      }));
    }
  },

  inspector: ({ base, settings }) => ({
    async inspect(source) {
      const file = await readStatements(source, settingsOf(settings));
      if (settings.tables?.overlap === 'replaces') replacedDates(file.chains, source.name);
      return inspectStatements(file, base, settingsOf(settings));
    },
  }),

  dataDate: (source) => Promise.resolve(firstDateOf(source)),

  async rederive(again) {
    const files = again.files.filter(({ form }) => isStatementForm(form));
    // A file's accounts lie on several partitions, and its end-of-file mark is about them all.
    const chainsByFile = new Map(files.map(({ fileId }): [string, Chain[]] => [fileId, []]));
    await again.reread(STATEMENTS, ({ fileId, form }, file) => {
      if (!file || !isStatementForm(form)) return undefined;
      const settings = { ...settingsOf(again.settings), replaces: file.overlap === 'replaces' };
      const texts: { head: Passage; entries: Passage[] }[] = [];
      return {
        add({ type, line, raw }) {
          if (type === 'statement') texts.push({ head: { line, raw }, entries: [] });
          else texts.at(-1)?.entries.push({ line, raw });
        },
        end() {
          const { chains } = chainsOf(texts.map((text) => rereadStatement(form, text, file.name, settings)));
          for (const movement of movementsOf(chains, again.originOf(fileId, file.name))) again.emit(movement);
          if (settings.replaces) chainsByFile.get(fileId)?.push(...chains);
        },
      };
    });
    return new Map(
      files.map(({ fileId, name, overlap }) => [
        fileId,
        endOf(chainsByFile.get(fileId) ?? [], overlap, name),
      ]),
    );
  },
};

function settingsOf({ places, tables, limits }: IngestSettings): StatementSettings {
  return {
    places: (currency) => placesOf(currency, places),
    encoding: tables?.encoding,
    maxBytes: limits?.statementBytes,
    replaces: tables?.overlap === 'replaces',
  };
}

/** Without dates, a statement says nothing of the entries that it lacks: another page of its day may hold them. */
function endOf(chains: readonly Chain[], overlap: Overlap | null, name: string): EndFacts {
  return overlap === 'replaces' ? { overlap, ...replacedDates(chains, name) } : { overlap };
}

function lastDayOf(chains: readonly Chain[]): string | null {
  return (
    chains
      .flatMap((chain) => daysOf(chain)[1] ?? [])
      .sort()
      .at(-1) ?? null
  );
}

function* eventsOf(all: readonly Statement[], fileId: string): Generator<StatementEvent> {
  for (const { form, account, currency, line, raw, id, opening, closing, entries } of all) {
    yield {
      type: 'statement',
      fileId,
      line,
      form,
      account,
      currency,
      statementId: id,
      openingBalance: opening?.amount ?? null,
      openingDate: opening?.date ?? null,
      closingBalance: closing?.amount ?? null,
      closingDate: closing?.date ?? null,
      entries: entries.length,
      raw,
    };
    for (const { counterValues, ...entry } of entries)
      yield { type: 'entry', fileId, form, account, currency, ...entry };
  }
}
