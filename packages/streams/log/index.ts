export * from './batch.js';
export * from './connect.js';
export { secret } from './credentials.js';
export { Names } from './kafka/names.js';
export { settingsOf } from './kafka/topic-settings.js';
export * from './log.js';
export * from './record.js';
