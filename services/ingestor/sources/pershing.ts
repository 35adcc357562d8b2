import { decodeRecord, readPershing } from '../../../packages/sources/pershing/index.js';
import { CASH_FORMS, PershingMovements } from '../../../packages/sources/pershing/movements/index.js';
import { pershingTopic } from '../../../packages/streams/events/pershing.js';
import { messageName } from '../job.js';
import { splitPershing } from '../split-pershing.js';
import { pershingInspector } from './inspect-pershing.js';
import type { SourceReader } from './reader.js';

export const pershing: SourceReader = {
  split: splitPershing,

  async *decode(file) {
    for await (const records of (await readPershing(file)).records()) {
      yield records.map(({ form, recordType, line, fields, raw }) => ({
        form,
        recordType,
        line,
        fields,
        raw: fields ? undefined : raw,
      }));
    }
  },

  inspector: pershingInspector,

  dataDate: async (file) => (await readPershing(file)).dataDate,

  async rederive(again) {
    for (const form of CASH_FORMS) {
      await again.reread(pershingTopic(form), ({ fileId, dataDate }, file) => {
        const name = file?.name ?? messageName(fileId);
        const deriver = new PershingMovements(again.originOf(fileId, name), dataDate, again.emit);
        return {
          add: ({ raw, line }) => deriver.add(decodeRecord(form, raw, { file: name, line })),
          end: () => deriver.end(),
        };
      });
    }
    const files = again.files.filter(({ form }) => CASH_FORMS.some((cashForm) => cashForm === form));
    return new Map(files.map(({ fileId }) => [fileId, {}]));
  },
};
