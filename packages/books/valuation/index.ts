export * from './books.js';
export * from './engine.js';
export * from './layout.js';
export * from './outputs.js';
export * from './replica.js';
export * from './run-mark.js';
export * from './stored-ledger.js';
export * from './valuer.js';
