import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { HoloformError } from '../../workers/core/errors.js';
import { readArchive, writeArchive } from '../../workers/io/archive.js';
import { bytesOf, OBJ } from './samples.js';

const entries = new Map([
  ['project.json', bytesOf('{}')],
  ['mesh/pyramide à côté.obj', bytesOf(OBJ)],
  ['empty', bytesOf('')],
]);

test('an archive reads back, here and in another reader', () => {
  const bytes = writeArchive(entries);
  expect(readArchive(bytes)).toEqual(entries);
  expect(unzipSync(bytes)).toEqual(Object.fromEntries(entries));
});

test('no cut and no changed byte gives wrong content', () => {
  const bytes = writeArchive(entries);
  for (let at = 0; at < bytes.length; at++) {
    expect(() => readArchive(bytes.subarray(0, at))).toThrow(HoloformError);
    for (const change of [1, 0x80]) {
      let outcome;
      try {
        outcome = readArchive(bytes.with(at, bytes[at] ^ change));
      } catch (error) {
        outcome = error;
      }
      if (!(outcome instanceof HoloformError)) expect(outcome, `byte ${at}`).toEqual(entries);
    }
  }
});

test('an absurd size is refused, whether the archive admits to it or not', () => {
  const bytes = Buffer.from(zipSync({ zeros: new Uint8Array(1 << 20) }));
  const sizeField = bytes.lastIndexOf('PK\x01\x02') + 24;
  bytes.writeUInt32LE(1 << 30, sizeField);
  expect(() => readArchive(bytes)).toThrow('claims to unpack to 1024 MiB');
  bytes.writeUInt32LE(100, sizeField);
  expect(() => readArchive(bytes)).toThrow('"zeros" fails its check');
});
