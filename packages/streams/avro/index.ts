export * from './cursor.js';
export * from './types.js';
