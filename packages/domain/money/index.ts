export * from './amount.js';
export * from './currencies.js';
export * from './money.js';
export * from './rate.js';
