export { decodeRecord } from './decode.js';
export { type FileFacts, encodeFile, encodeHeader, encodeRecord, encodeTrailer } from './encode.js';
export { FORMS, type Form, isForm } from './forms/index.js';
export { MAX_LINE_LENGTH } from './lines.js';
export { type MessageText, decodeGactMessage, splitGactMessages } from './messages.js';
export { type PershingFile, readPershing } from './read.js';
export { isPershing } from './recognize.js';
export type {
  Content,
  Delivery,
  Fields,
  GactMessage,
  PershingRecord,
  RecordOf,
  RecordType,
} from './record.js';
export { InputError, type Place } from '../../domain/errors/index.js';
export type { Source } from '../input/index.js';
