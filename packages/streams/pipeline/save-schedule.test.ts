import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SaveSchedule } from './save-schedule.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

test('a stream is saved at its start, every ten seconds and after its end, but never during work', () => {
  const [start, times] = [performance.now(), []];
  const saves = new SaveSchedule(() => times.push(performance.now() - start));
  for (let step = 0; step < 40; step++) {
    saves.suspend();
    vi.advanceTimersByTime(300);
    saves.request(true);
  }
  vi.advanceTimersByTime(5_000);
  expect(times).toEqual([300, 10_500, 13_000]);
});

test('two streams that began together are then saved a second apart', () => {
  const [start, times] = [performance.now(), []];
  const both = [0, 1].map(() => new SaveSchedule(() => times.push(performance.now() - start)));
  for (let step = 0; step < 24; step++) {
    for (const saves of both) saves.suspend();
    vi.advanceTimersByTime(500);
    for (const saves of both) saves.request(true);
  }
  expect(times).toEqual([500, 500, 10_500, 11_500]);
});

test('messages that come singly are each saved at once', () => {
  const save = vi.fn();
  const saves = new SaveSchedule(save);
  for (let count = 1; count <= 3; count++) {
    saves.suspend();
    saves.request(true);
    expect(save).toHaveBeenCalledTimes(count);
    vi.advanceTimersByTime(1_000);
  }
});

test('what a reader waits for is saved at once, and a failure in between is thrown before the next work', () => {
  const save = vi.fn();
  const saves = new SaveSchedule(save);
  for (const mayWait of [true, false, true]) saves.request(mayWait);
  expect(save).toHaveBeenCalledTimes(2);
  save.mockImplementation(() => {
    throw new Error('disk full');
  });
  vi.advanceTimersByTime(1_000);
  expect(() => saves.suspend()).toThrow('disk full');
});
