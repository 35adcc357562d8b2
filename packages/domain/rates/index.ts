export * from './checks.js';
export * from './tables.js';
