export * from './paged-deque.js';
export * from './shelf.js';
export * from './store.js';
