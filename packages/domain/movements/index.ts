export * from './changes.js';
export { groupBy } from './item.js';
export * from './movement.js';
export { type PershingRecord, isAmendment } from './pershing/record.js';
export type { MonthToDate, PershingIndex } from './pershing/register.js';
export * from './register.js';
export * from './tables/slices.js';
