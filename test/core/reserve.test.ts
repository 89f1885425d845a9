import { afterEach, expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { closeReserve, newFloats, newIntegers, openReserve } from '../../workers/core/reserve.js';

const LENGTH = 300_001;

afterEach(closeReserve);

test('arrays from the reserve start as zeros and never overlap, also past its end', () => {
  openReserve(3e6, { ...serialContext(), threads: 2 });
  const arrays = [newIntegers, newFloats, newIntegers, newFloats, newFloats].map((create, i) => {
    const array = create(LENGTH);
    expect(array.every((value) => value === 0)).toBe(true);
    return array.fill(i + 1);
  });
  expect(arrays.map(({ buffer }) => buffer === arrays[0].buffer)).toEqual([true, true, true, false, false]);
  arrays.forEach((array, i) => expect(array.every((value) => value === i + 1)).toBe(true));
});

test('a lone thread has no reserve, and neither has the next job', () => {
  openReserve(3e6, serialContext());
  expect(newFloats(LENGTH).buffer).toBeInstanceOf(ArrayBuffer);
  openReserve(3e6, { ...serialContext(), threads: 2 });
  closeReserve();
  expect(newFloats(LENGTH).buffer).toBeInstanceOf(ArrayBuffer);
});
