import { ACMM } from './acmm.js';
import { AMSI } from './amsi.js';
import { APPX } from './appx.js';
import { BAAM } from './baam.js';
import { CAPS, CAPT } from './caps.js';
import { DESC } from './desc.js';
import { FT60 } from './ft60.js';
import { FT90 } from './ft90.js';
import { GACT } from './gact.js';
import { GMCO } from './gmco.js';
import { GMON } from './gmon.js';
import { PSWF } from './pswf.js';
import { PTD1, PTD3 } from './ptd.js';
import { PTL1, PTLD } from './ptld.js';
import { RDM1, RDM2 } from './rdm.js';
import { SETD, SETF } from './setd.js';
import { STA3 } from './sta3.js';

/** Of forms that share a title, the first is taken for a file that has no record to tell them apart. */
export const LAYOUTS = {
  ACMM,
  AMSI,
  APPX,
  BAAM,
  CAPS,
  CAPT,
  DESC,
  FT60,
  FT90,
  GACT,
  GMCO,
  GMON,
  PSWF,
  PTD1,
  PTD3,
  PTLD,
  PTL1,
  RDM1,
  RDM2,
  SETD,
  SETF,
  STA3,
};

export type Form = keyof typeof LAYOUTS;

export const FORMS = Object.keys(LAYOUTS) as readonly Form[];

export function isForm(name: string): name is Form {
  return Object.hasOwn(LAYOUTS, name);
}
