export * from './inspection.js';
export { DEFAULT_LIMITS, describeSize, type InputLimits } from './limits.js';
export { type InputFile, openFile } from './open.js';
export type { Source } from './source.js';
export { collect, inMemory } from './stored.js';
export { isZip, type Member, membersOf } from './unpack.js';
