import { controlCasesOn } from '../support/control-cases.js';

controlCasesOn(() => [], 'books');
