export * from './client.js';
export * from './notes.js';
export * from './request.js';
export * from './retract.js';
export * from './set-aside.js';
