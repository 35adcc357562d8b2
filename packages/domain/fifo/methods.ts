export const METHODS = ['fifo', 'lifo', 'average'] as const;
export type Method = (typeof METHODS)[number];
