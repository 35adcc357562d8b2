// The read model of a process that keeps running: it follows the log, where the other queries read it once.
export * from './approvals.js';
export * from './breaks.js';
export * from './checklist.js';
export * from './entry-index.js';
export * from './exceptions.js';
export * from './history.js';
export * from './month.js';
export * from './movements.js';
export * from './read-model.js';
export * from './replica.js';
export * from './summaries.js';
export * from './trail.js';
