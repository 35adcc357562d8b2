export * from './due.js';
export * from './entries.js';
export * from './run.js';
export * from './controls.js';
export * from './permission.js';
export * from './run-kinds.js';
