export * from './state.js';
export * from './posted.js';
