export * from './exception-views.js';
export * from './files.js';
export * from './model.js';
export * from './report.js';
export * from './runs.js';
export * from './status.js';
export * from './verify.js';
export * from './views.js';
