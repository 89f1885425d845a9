import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../workers/io/byte-writer.js';
import { Scanner } from '../../workers/io/scanner.js';
import { bytesOf } from './samples.js';

const settings = { seed: 3, numRuns: 20000 };
const read = (text) => new Scanner(bytesOf(text)).decimal();
const everyday = fc
  .tuple(fc.noBias(fc.double({ min: 1, max: 10, noNaN: true })), fc.integer({ min: -9, max: 9 }))
  .map(([x, e]) => x * 10 ** e);
const doubles = fc.oneof(
  everyday,
  everyday.map((x) => -Math.fround(x)),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);

function written(value) {
  const out = new ByteWriter();
  out.number(value);
  return new TextDecoder().decode(out.take());
}

test('a decimal of any length reads as the nearest double', () => {
  const texts = fc.tuple(everyday, fc.integer({ min: 1, max: 25 })).map(([x, digits]) => x.toPrecision(digits));
  fc.assert(
    fc.property(texts, (text) => read(text) === Number(text)),
    settings,
  );
});

test('ties and extremes read as the language reads them', () => {
  const hard =
    '9007199254740993 9007199254740995 4503599627370496.5 4503599627370497.5 1.7976931348623157e308 5e-324 -0 1e23';
  for (const text of hard.split(' ')) expect(read(text)).toBe(Number(text));
});

test('what is no finite number reads as NaN', () => {
  for (const text of '- . 1e 1e+ e5 1.2.3 1,234.5 0x10 1e999 nan Infinity 12abc'.split(' '))
    expect(read(text), text).toBeNaN();
});

test('every double is written so that it reads back the same', () => {
  fc.assert(
    fc.property(doubles, (x) => Object.is(Number(written(x)), x) && Object.is(read(written(x)), x)),
    settings,
  );
  for (let e = -7; e <= 7; e++) {
    for (const x of [1 - 2 ** -53, 1, 1 + 2 ** -52].map((near) => near * 10 ** e)) expect(Number(written(x))).toBe(x);
  }
});

test('short decimals stay short', () => {
  expect([0, 1, -100, 0.1, 0.000000001, 10.05, -0.123456789].map(written).join(' ')).toBe(
    '0 1 -100 0.1 0.000000001 10.05 -0.123456789',
  );
});
