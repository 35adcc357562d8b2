export * from './batch.js';
export * from './connect.js';
export * from './log.js';
