export * from './controls.js';
export * from './differences.js';
export * from './ingest.js';
export * from './journal.js';
export * from './movements.js';
export * from './run-request.js';
export * from './set-aside.js';
export * from './topic.js';
