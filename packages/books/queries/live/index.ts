// The read model of a process that keeps running: it follows the log, where the other queries read it once.
export * from './entry-index.js';
export * from './history.js';
export * from './read-model.js';
export * from './replica.js';
export * from './summaries.js';
export * from './trail.js';
