export * from './follower.js';
export * from './outbox.js';
export * from './partitioner.js';
export * from './pipeline.js';
export * from './read.js';
export * from './retry.js';
export * from './service.js';
export * from './stage.js';
