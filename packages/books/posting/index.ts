export * from './desk.js';
export * from './posted.js';
