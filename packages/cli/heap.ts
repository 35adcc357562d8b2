import { setFlagsFromString } from 'node:v8';

/**
 * V8 judges from one early collection whether the objects made at some place in the code live long, and from then on
 * puts them straight into its old generation. A collection amid a file's first account finds every row alive, as
 * happens in about half of all large runs. All later rows would then stay in memory until a full collection.
 *
 * Call it once the modules are loaded: with a flag changed, Node compiles its own modules instead of using its cache.
 */
export function disablePretenuring(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
