export { DamagedStoreError } from './errors.js';
export * from './paged-deque.js';
export { PAGE_LAYOUT, type Page } from './pages.js';
export * from './slots.js';
export * from './store.js';
