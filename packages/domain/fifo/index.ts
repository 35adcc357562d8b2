export * from './deque.js';
export * from './exceptions.js';
export * from './ledger.js';
export * from './lots.js';
export * from './revise.js';
export * from './work-file.js';
