export * from './follower.js';
export * from './journal-reader.js';
export * from './make-entries.js';
export * from './state.js';
