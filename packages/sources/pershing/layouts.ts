export * from './forms/index.js';
export * from './key.js';
export * from './layout.js';
export * from './table.js';
export type * from './record.js';
