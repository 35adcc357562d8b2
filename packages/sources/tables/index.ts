export { isEncoding } from './grid/code-page.js';
export { rereadRow } from './ledger/reread.js';
export { COLUMN_NAMES, type ColumnName } from './ledger/synonyms.js';
export { readTable } from './read.js';
export type * from './table.js';
export { encodingNotice } from './grid/text.js';
