// `lotstream/fifo`. Only this is public; the engine's own parts are free to change.
export type { Method } from './methods.js';
export { type PlainMovement, type Valuation, valueLedger } from './value.js';
