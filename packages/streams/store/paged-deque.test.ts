import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import * as a from '../avro/index.js';
import { PagedDeque } from './paged-deque.js';
import { StoreSlots } from './slots.js';

const takeFrom = (list, action, times) => Array.from({ length: times }, () => list[action]()).join();

test('a paged deque is an array, however it is saved and opened again, and leaves no page behind', () => {
  const store = new StoreSlots(scratch(), 'test', 1).open();
  const step = fc.tuple(
    fc.constantFrom('push', 'pop', 'shift', 'unshift', 'save', 'reopen'),
    fc.integer({ min: 1, max: 150 }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      store.clear('');
      const open = (span) => new PagedDeque(store, 'list/', a.array(a.long), span);
      let [deque, next] = [open({ start: 0, end: 0 }), 0];
      const array = [];
      for (const [action, times] of steps) {
        if (action === 'save') deque.save();
        else if (action === 'reopen') deque = open(deque.save());
        else if (action === 'pop' || action === 'shift')
          expect(takeFrom(deque, action, times)).toBe(takeFrom(array, action, times));
        else
          for (let i = 0; i < times; i++)
            for (const list of [deque, array]) list[action](list === deque ? ++next : next);
      }
      expect([...open(deque.save()).forwards()]).toEqual(array);
      expect(store.keys('list/').length).toBeLessThanOrEqual(
        array.length === 0 ? 0 : Math.ceil(array.length / 64) + 1,
      );
    }),
    { seed: 7, numRuns: 300 },
  );
  store.close();
});
