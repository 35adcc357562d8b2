import { commandsOn } from '../support/on-both-logs.js';

commandsOn(() => []);
