export * from './due.js';
export * from './entries.js';
export * from './run.js';
