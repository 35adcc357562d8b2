export { isEncoding } from './grid/code-page.js';
export { rereadRow } from './ledger/reread.js';
export { COLUMN_NAMES, type ColumnName } from './ledger/columns/more-titles.js';
export { readTable } from './read.js';
export type * from './table.js';
