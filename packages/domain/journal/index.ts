export * from './accounts.js';
export * from './controls.js';
export * from './due.js';
export * from './entries.js';
export * from './permission.js';
export * from './revaluation.js';
export * from './run-kinds.js';
export * from './run.js';
