export * from './cancels.js';
export * from './movement.js';
export * from './register.js';
