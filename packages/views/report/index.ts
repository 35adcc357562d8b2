// Each renderer is an entry point of its own, so that a command loads only the one it uses.
export * from './figures.js';
export * from './html/table.js';
export * from './markup.js';
export * from './printable.js';
export * from './wording.js';
export { accountsTable, entriesTable } from './tables/entries.js';
export { answersTo, breaksTable, candidatesTable, isQuestion } from './tables/exceptions.js';
export { ledgerTable } from './tables/lots.js';
export { type Cell, type Table, textOf } from './tables/table.js';
export type { Document } from './document.js';
export { chartHtml } from './html/chart.js';
export { periodDocument } from './period.js';
