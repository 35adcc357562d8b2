import { FT60 } from './ft60.js';
import { FT90 } from './ft90.js';
import { GACT } from './gact.js';
import { GMON } from './gmon.js';

export const LAYOUTS = { FT60, FT90, GACT, GMON };

export type Form = keyof typeof LAYOUTS;

export const FORMS = Object.keys(LAYOUTS) as readonly Form[];

export function isForm(name: string): name is Form {
  return Object.hasOwn(LAYOUTS, name);
}
