// Each renderer is imported from its own module, so that a command loads only the one it uses.
export type * from './model.js';
