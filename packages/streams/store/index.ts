export { DamagedStoreError } from './errors.js';
export * from './paged-deque.js';
export * from './slots.js';
export * from './store.js';
