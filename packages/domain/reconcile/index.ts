export { type Holding, Moneyline, type OurSide, moneylineFiles } from './balances.js';
export { isBusinessDay } from './business-days.js';
export { type DatedFile, inOrder, latestOf } from './files.js';
export { Findings } from './findings.js';
export { type GlRow, type OurLine, tieOutToGl } from './general-ledger.js';
export { LotTotals } from './lot-totals.js';
export { type FeedSettings, findMissingFiles } from './missing-files.js';
export type * from './result.js';
export * from './tolerance.js';
