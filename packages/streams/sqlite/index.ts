export * from './committer.js';
export * from './database.js';
export * from './errors.js';
export * from './lock.js';
