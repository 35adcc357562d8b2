import * as a from '../avro/index.js';
import { author } from './controls.js';
import type { Topic } from './topic.js';

const note = a.record('Note', 'Why a break stands, or a refused file is not needed. It changes no figure.', {
  kind: a.enumeration('NoteKind', ['other', 'break', 'refused_file'], 'other'),
  subject: [a.string, 'Identifies the break or the refusal. The latest note on a subject holds.'],
  description: [a.string, 'The break or the refusal in words, as its author saw it.'],
  author: [author, "Its reason is the note's text."],
});

export type Note = a.Infer<typeof note>;

export const NOTES: Topic<Note> = {
  name: 'control.notes',
  key: 'subject',
  avro: note,
  isSinglePartition: true,
};
