import { findMovements } from '../../../packages/books/queries/live/index.js';
import type { FileEvent } from '../../../packages/streams/events/index.js';
import { type Content, counted, grouped, html } from '../../../packages/views/report/index.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { actionForm, reasonField, refusalOf, submit } from './fields.js';
import { dismissalOf, fileBadge } from './files.js';
import { pageOf } from './grid.js';
import { movementsTable } from './movements.js';
import { banner, empty, heading, panel, sided, signed, terms, timeOf } from './parts.js';

const MOST_MOVEMENTS = 500;

/** Also the page of a lone message or a dead letter, which has an id but no event of its own in `ingest.files`. */
export async function filePage(site: Site, visit: Visit): Promise<Page> {
  const { model, summaries } = site;
  const { fileId = '' } = visit.params;
  const file = model.file(fileId);
  const isKnown =
    fileId.length === 32 && model.books.all.some((books) => books.idsStartingWith(fileId).length > 0);
  if (!file && !isKnown) throw new NotFoundError(`There is no file ${fileId}.`);

  const movements = await findMovements(model, file?.movements === 0 ? [] : summaries.all, {
    mayHave: ({ files }) => [...files.forwards()].includes(fileId),
    matches: ({ item }) => item.source.fileId === fileId,
    limit: MOST_MOVEMENTS,
  });
  const { shown, pager } = pageOf(visit.url, movements);
  const cause =
    file?.cause ?? model.books.all.flatMap((books) => books.unreadable()).find(([id]) => id === fileId)?.[1];
  const title = file?.name ?? `Message ${fileId.slice(0, 12)}`;
  const body = [
    heading(
      [html`<bdi>${title}</bdi> `, file && fileBadge(site, file)],
      html`Its SHA-256 begins <code>${fileId}</code>.`,
    ),
    refusalOf(visit.form),
    cause !== undefined && banner('bad', cause),
    file?.notices.map((notice) => banner('warn', notice)),
    sided(
      [
        file && panel('The file', null, factsOf(file)),
        file?.status !== 'refused' &&
          panel(
            movements.length === MOST_MOVEMENTS
              ? `The first ${MOST_MOVEMENTS} of its movements`
              : counted(movements.length, 'movement'),
            'as the ledgers now have them, without repeats of other files',
            [movementsTable(site, shown, 'No ledger has a movement from it.'), pager],
          ),
      ],
      file?.status === 'refused'
        ? dismissal(site, visit, file)
        : file?.status !== 'retracted' && retraction(visit),
      'side-first',
    ),
  ];
  return { title, section: 'Files', body };
}

function factsOf({ status, form, dataDate, records, movements, at }: FileEvent): Content {
  const facts = [
    ['Read as', form],
    ['Data date', dataDate],
    ['Records', status !== 'refused' && grouped(records)],
    ['Movements', status !== 'refused' && grouped(movements)],
    [status === 'retracted' ? 'Retracted' : 'Seen', timeOf(at)],
  ] as const;
  return terms(
    'facts',
    facts.filter(([, value]) => value),
  );
}

function dismissal(site: Site, visit: Visit, file: FileEvent): Content {
  const note = dismissalOf(site, file);
  if (note) return panel('Dismissed', null, empty(['By ', signed(note.author)]));
  const fields = [
    html`<p>
      Dismiss it if the books are complete without it, as when a corrected file has come in its place.
    </p>`,
    reasonField(visit.form),
  ];
  return panel(
    'Dismiss',
    null,
    actionForm(visit, { needs: 'prepare', verb: 'dismiss' }, fields, submit('Dismiss this file')),
  );
}

function retraction(visit: Visit): Content {
  const fields = [
    html`<p>Takes back all that it brought. What has been posted from it is adjusted by the next run.</p>`,
    reasonField(visit.form),
  ];
  return panel(
    'Retract',
    null,
    actionForm(visit, { needs: 'prepare', verb: 'retract' }, fields, submit('Retract this file')),
  );
}
