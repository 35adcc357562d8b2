export { type Chain, chainsOf } from './chains.js';
export { inspectStatements, noticesOf } from './inspect.js';
export { daysOf, movementsOf, replacedDates } from './movements.js';
export { type StatementFile, firstDateOf, isStatementForm, readStatements, rereadStatement } from './read.js';
export * from './statement.js';
