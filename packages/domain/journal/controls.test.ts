import { expect, test } from 'vitest';
import { NO_CONTROLS, applyControl } from './controls.js';

const by = (name, userId = name) => ({ author: { by: name, at: '', reason: null }, userId });
const close = (through) => ({ type: 'close', through });
const reopen = (from, who = by('ann')) => ({ type: 'reopen', id: 'Q', from, ...who });
const fourEyes = (isOn) => ({ type: 'fourEyes', id: 'Q', isOn, ...by('ann') });
const approval = (who, isApproved = true) => ({ type: 'decision', id: 'Q', isApproved, ...who });
const after = (...events) => events.reduce(applyControl, NO_CONTROLS);

test('a close only ever moves forward, and reopening only back', () => {
  expect(after(close('2025-02-28'), close('2025-01-31')).closedThrough).toBe('2025-02-28');
  expect(after(close('2025-02-28'), reopen('2025-02-01')).closedThrough).toBe('2025-01-31');
  expect(after(close('2025-01-31'), reopen('2025-03-01')).closedThrough).toBe('2025-01-31');
  expect(after(reopen('2025-03-01')).closedThrough).toBeNull();
});

test.for([
  ['nobody has approved', [], '2025-01-31'],
  ['a second person approves', [approval(by('bob'))], '2024-12-31'],
  ['a namesake with another id approves', [approval(by('ann', 'other'))], '2024-12-31'],
  ['its author approves under another name', [approval(by('annie', 'ann'))], '2025-01-31'],
  ['someone who has not signed in approves', [approval(by('bob', null))], '2025-01-31'],
  ['it was rejected first', [approval(by('cy'), false), approval(by('bob'))], '2025-01-31'],
  ['another month was closed first', [close('2025-02-28'), approval(by('bob'))], '2025-02-28'],
])('under four eyes, a request to reopen January when %s', ([, events, closedThrough]) => {
  expect(after(fourEyes(true), close('2025-01-31'), reopen('2025-01-01'), ...events)).toMatchObject({
    closedThrough,
  });
});

test('a request from the command line cannot be approved under the same name', () => {
  const asked = [fourEyes(true), close('2025-01-31'), reopen('2025-01-01', by('ann', null))];
  expect(after(...asked, approval(by('Ann', 'id-1'))).closedThrough).toBe('2025-01-31');
});

test('one person turns four eyes on, and it takes two to turn them off', () => {
  expect(after(fourEyes(true), fourEyes(false)).isFourEyes).toBe(true);
  expect(after(fourEyes(true), fourEyes(false), approval(by('bob')))).toMatchObject({
    isFourEyes: false,
    pending: [],
  });
});
