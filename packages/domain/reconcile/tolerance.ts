/** US dollars, or a percentage of Pershing's figure. */
export const TOLERANCE = /^\d{1,16}(\.\d{1,8})?%?$/;
export const DEFAULT_TOLERANCE = '0.01';
