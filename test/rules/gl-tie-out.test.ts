import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { withBooks } from '../../packages/books/queries/index.js';
import { reconcile } from '../../packages/books/queries/reconcile.js';
import { exportJournal } from '../../packages/views/exports/index.js';
import { FINAL, firm } from '../support/embedded.js';

const HEADER = 'GLANI,GLDCT,GLDOC,GLKCO,GLJELN,GLDGJ,GLLT,GLCRCD,GLACR,GLAA,GLPOST,GLEXA,GLEXR';
const CASH = [
  '1.1110,RC,1,00001,1,125002,AA,EUR,100000,110000,P,Receipt,',
  '1.1110,PK,2,00001,1,125010,AA,EUR,-10000,-11500,P,Payment,',
  '1.1110,PK,3,00001,1,125015,AA,EUR,-10000,-11700,P,Payment,',
  '1.1110,PK,4,00001,1,125020,AA,EUR,-10000,-10800,P,Payment,',
  '1.1110,PK,5,00001,1,125025,AA,EUR,-10000,-11900,P,Payment,',
];
const extract = (...rows) => `${[HEADER, ...CASH, ...rows].join('\n')}\n`;

/** Four entries are posted and exported. `loaded(n, document)` is the nth as R09110Z would leave it in F0911. */
async function posted() {
  const books = await firm({ partitions: 2 });
  await books.drop(extract());
  const { entries } = await books.run(FINAL);
  let batch = '';
  for await (const chunk of exportJournal(await books.journal(), 'f0911z1', {})) batch += chunk;
  const lines = Papa.parse(batch, { header: true, skipEmptyLines: true }).data;
  const loaded = (nth, document) =>
    lines
      .filter(({ VNEDTN }) => VNEDTN === entries[nth].id)
      .map((l) =>
        [
          l.VNANI,
          l.VNDCT,
          document,
          l.VNCO,
          l.VNEDLN,
          l.VNDGJ,
          l.VNLT,
          l.VNCRCD,
          '',
          l.VNAA,
          'P',
          l.VNEXA,
          l.VNEXR,
        ].join(),
      );
  const compare = (options) =>
    withBooks(books.pipeline, undefined, (all) => reconcile(books.pipeline, all, { gl: true, ...options }));
  return { books, ids: entries.map(({ id }) => id), loaded, compare };
}

test('an extract says which entries are missing, doubled or changed, and a later one that they are mended', async () => {
  const { books, ids, loaded, compare } = await posted();
  expect(await compare()).toMatchObject({ checked: 0, breaks: [], notices: [] });

  const changed = loaded(3, 104).map((row) => row.replace('900,', '990,'));
  const wrong = await books.drop(
    extract(...loaded(0, 101), ...loaded(1, 102), ...loaded(1, 103), ...changed),
    'gl.csv',
  );
  const found = await compare();
  expect(found.gl).toEqual({ entries: 4, agreed: 1 });
  expect(found.breaks.map(({ check, subject, difference }) => [check, subject, difference])).toEqual([
    ['gl-doubled', `entry ${ids[1]}`, '-7.00'],
    ['gl-missing', `entry ${ids[2]}`, '-2.00'],
    ['gl-changed', `entry ${ids[3]}`, '-0.90'],
  ]);
  expect(found.breaks[0].theirs).toEqual({ value: '14.00', source: 'gl.csv line 9, gl.csv line 11' });
  expect((await compare({ asOf: '2025-01-12' })).breaks).toEqual([]);

  await books.retract(wrong);
  await books.drop(extract(...loaded(0, 101), ...loaded(1, 102)));
  await books.drop(extract(...[0, 1, 2, 3].flatMap((nth) => loaded(nth, 101 + nth))));
  expect(await compare()).toMatchObject({ checked: 4, breaks: [], gl: { entries: 4, agreed: 4 } });
});

test('an extract without base-currency rows proves nothing, and says so', async () => {
  const { books, compare } = await posted();
  await books.drop(extract('1.1110,RC,6,00001,1,125030,AA,EUR,100,110,P,Receipt,'));
  expect(await compare()).toMatchObject({
    breaks: [],
    notices: [expect.stringContaining('no F0911 extract has a row in USD')],
  });
});
