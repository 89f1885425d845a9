import { describe, expect, test } from 'vitest';
import {
  binaryOff,
  binaryPly,
  binaryStl,
  bytesOf,
  expectedShape,
  FACES,
  facets,
  OBJ,
  OFF,
  pack,
  parse,
  PLY,
  POINTS,
  polygonsIn,
  shapeOf,
  STL,
  TRIANGLES,
  VERTEX_LINES,
} from './samples.js';

async function expectPyramid(data, name, faces = FACES) {
  const warnings = [];
  const file = await parse(data, name, warnings);
  expect(shapeOf(file)).toEqual(expectedShape(faces));
  expect(warnings).toEqual([]);
  return file;
}

describe.each([
  ['a.obj', OBJ, FACES],
  ['a.off', OFF, FACES],
  ['a.ply', PLY, FACES],
  ['a.stl', STL, TRIANGLES],
])('the text of %s', (name, text, faces) => {
  test.each(
    Object.entries({
      'as it is': text,
      'with a byte-order mark': `\ufeff${text}`,
      'in UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'in big-endian UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'in UTF-16 without a mark': Buffer.from(text, 'utf16le'),
      'with CR LF': text.replaceAll('\n', '\r\n'),
      'with CR': text.replaceAll('\n', '\r'),
      'without a last line end': text.trimEnd(),
      'with blank lines and indents': text.replaceAll('\n', ' \n\n\t'),
      'with tabs and runs of spaces': text.replaceAll(' ', ' \t  '),
      'with comments after data': text.replace(/(\d)\n/g, '$1 # 1 2 3\n'),
      'with decimal commas': text.replace(/(\d)\.(\d)/g, '$1,$2'),
      'with exponents and signs': text.replaceAll('1.25', '+125E-02').replaceAll('0.75', '.075e+1'),
      'in capitals': text.toUpperCase(),
    }),
  )('%s', async (_, data) => void (await expectPyramid(data, name, faces)));

  test('under an extension in capitals, or none', async () => {
    for (const other of [name.toUpperCase(), 'download']) await expectPyramid(text, other, faces);
  });
});

describe('OBJ', () => {
  test('takes every corner form, negative indices and continuations', async () => {
    const attributes = 'vt 0.5 0.25\nvt 1\nvn 0 0 1\nvn 0 1 0\n';
    const faces = 'f 1/1 2/2 \\\n 3/1 4/-1\nf 2//1 1//2 5//-1\nf 3/1/2 2/2/1 5/1/1\nf -2 -3\\\r\n-1\nf 1/ 4// 5/9\n';
    const file = await expectPyramid(VERTEX_LINES + attributes + faces, 'a.obj');
    expect([...file.cornerUvs.subarray(0, 10)]).toEqual([0.5, 0.25, 1, 0, 0.5, 0.25, 1, 0, NaN, NaN]);
    expect([...file.cornerNormals]).toEqual([-1, -1, -1, -1, 0, 1, 1, 1, 0, 0, -1, -1, -1, -1, -1, -1]);
    expect(file.cornerUvs.at(-1)).toBeNaN();
  });

  test('counts negative indices from where they stand, and lets faces come first', async () => {
    const file = await parse('f 1 2 4\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf -3 -2 -1\nv 0 0 1\nf -3 -2 -1\n', 'a.obj');
    expect(polygonsIn(file)).toEqual([
      [0, 1, 3],
      [0, 1, 2],
      [1, 2, 3],
    ]);
  });

  test('tells colours from weights, and keeps points and lines', async () => {
    const file = await parse('v 0 0 0 1\nv 1 0 0 255 0 51\nv 0 1 0\nf 1 2 3\nl 1 2/1 3\np 1 -1\n', 'a.obj');
    expect(file.colours).toEqual(Float32Array.of(1, 1, 1, 1, 0, 0.2, 1, 1, 1));
    expect([[...file.lines], [...file.points]]).toEqual([
      [0, 1, 1, 2],
      [0, 2],
    ]);
  });

  test('reads names with spaces and in legacy code pages, without its MTL', async () => {
    const head = 'mtllib my lib.mtl\n# C:\\models\\\no Caf\xe9 \\\n  table\nusemtl Material #25 # wood\n';
    const file = await expectPyramid(Buffer.from(head + OBJ, 'latin1'), 'a.obj');
    expect(file.parts).toEqual([{ firstFace: 0, name: 'Café table', material: 'Material #25' }]);
    expect(file.materials).toEqual([]);
    // In Shift JIS this letter ends in the byte of a backslash.
    await expectPyramid(Buffer.from(`g \x95\x5c\n${OBJ}`, 'latin1'), 'a.obj');
  });

  test('finds its MTL among the resources, and keeps only what it used', async () => {
    const library = { name: 'Lib.MTL', bytes: bytesOf('newmtl a b\nKd 0.5 0 1\nd 0.25\nnewmtl c\nmap_Kd c.png\n') };
    const file = await parse(`mtllib maps\\lib.mtl\n${OBJ}`, 'a.obj', [], [{ name: 'x', bytes: bytesOf('') }, library]);
    expect(file.materials).toEqual([
      { name: 'a b', colour: [0.5, 0, 1, 0.25], textured: false },
      { name: 'c', colour: [1, 1, 1, 1], textured: true },
    ]);
    expect(file.resources).toHaveLength(1);
    expect(await parse(file.bytes, file.name, [], file.resources)).toEqual(file);
  });

  test('warns of a line that it does not understand', async () => {
    const warnings = [];
    await parse(`s 1\nvp 0.5\nw 1 2 3\n${OBJ}`, 'a.obj', warnings);
    expect(warnings).toEqual([expect.stringMatching(/^Line 3: "w" is no OBJ statement/)]);
  });
});

describe('PLY', () => {
  test.each([true, false])('in binary, little-endian: %s', async (little) => {
    await expectPyramid(binaryPly(little), 'a.ply');
  });

  test('takes any types in any order, extra elements and vertex_index', async () => {
    const header = [
      'ply',
      'format binary_big_endian 1.0',
      'comment end_header comes later',
      'element camera 1',
      'property list int short odd',
      'element face 5',
      'property char flag',
      'property list ushort uint8 vertex_index',
      'element vertex 5',
      'property int16 z',
      'property uchar red',
      'property double y',
      'property uchar green',
      'property uchar blue',
      'property float32 x',
      'element edge 1',
      'property int vertex1',
      'property uint vertex2',
      'end_header\r\n',
    ];
    const data = pack(false, [
      header.join('\r\n'),
      ['Int32', 2],
      ['Int16', 7, 7],
      ...FACES.flatMap((face) => [
        ['Int8', -1],
        ['Uint16', face.length],
        ['Uint8', ...face],
      ]),
      ...POINTS.flatMap(([x, y, z]) => [
        ['Int16', z],
        ['Uint8', 255],
        ['Float64', y],
        ['Uint8', 51, 0],
        ['Float32', x],
      ]),
      ['Int32', 0, 4],
    ]);
    const file = await expectPyramid(data, 'a.ply');
    expect(file.colours.subarray(0, 3)).toEqual(Float32Array.of(1, 0.2, 0));
    expect([...file.lines]).toEqual([0, 4]);
  });

  test('takes rows longer than the header says', async () => {
    const [header, body] = PLY.split('end_header\n');
    await expectPyramid(`${header}end_header\n${body.replaceAll('\n', ' 255 255 0\n')}`, 'a.ply');
  });

  test('unrolls triangle strips', async () => {
    const strips = PLY.replace('face 5', 'tristrips 1').replace(/4 0 1 2 3[^]*/, '10 1 2 0 3\n4 -1 2 2 1 4\n');
    await expectPyramid(strips, 'a.ply', [
      [1, 2, 0],
      [0, 2, 3],
      [0, 3, 4],
      [1, 2, 4],
    ]);
  });

  test('keeps normals, corner UVs and face colours', async () => {
    const floats = (names) =>
      names
        .split(' ')
        .map((name) => `property float ${name}\n`)
        .join('');
    const file = await parse(
      `ply\nformat ascii 1.0\nelement vertex 3\n${floats('x y z nx ny nz')}element face 1\n` +
        `property list uchar int vertex_indices\nproperty list uchar float texcoord\n${floats('red green blue')}` +
        'end_header\n0 0 0 0 0 1\n1 0 0 0 1 0\n0 1 0 nan 0 0\n3 0 1 2 6 0 0 1 0 0 0.5 1 0 0\n',
      'a.ply',
    );
    expect([...file.normals]).toEqual([0, 0, 1, 0, 1, 0, NaN, 0, 0]);
    expect([...file.cornerUvs]).toEqual([0, 0, 1, 0, 0, 0.5]);
    expect(file.materials).toEqual([{ name: file.parts[0].material, colour: [1, 0, 0, 1], textured: false }]);
  });

  test('warns where the header lists too few faces', async () => {
    const warnings = [];
    await parse(PLY.replace('face 5', 'face 4'), 'a.ply', warnings);
    expect(warnings).toEqual([expect.stringContaining('more than its header lists')]);
  });
});

describe('STL', () => {
  test('in binary, even under a header that begins with "solid" or a count of zero', async () => {
    for (const data of [binaryStl(), binaryStl('solid part\nfacet normal'), binaryStl('solid', 0)]) {
      await expectPyramid(data, 'a.stl', TRIANGLES);
    }
    await expectPyramid(Buffer.concat([binaryStl('solid part'), bytesOf('\r\n')]), 'a.stl', TRIANGLES);
  });

  test('with several solids', async () => {
    const text = `solid the base\n${facets(TRIANGLES.slice(0, 2))}endsolid vertex\nsolid vertex\n${facets(TRIANGLES.slice(2))}endsolid\n`;
    const file = await expectPyramid(text, 'a.stl', TRIANGLES);
    expect(file.parts).toEqual([
      { firstFace: 0, name: 'the base' },
      { firstFace: 2, name: 'vertex' },
    ]);
  });

  test('on one line, or with "end loop"', async () => {
    for (const text of [STL.replaceAll('\n', ' '), STL.replaceAll('end', 'end ')])
      await expectPyramid(text, 'a.stl', TRIANGLES);
  });
});

describe('OFF', () => {
  test.each(['OFF 5 5 0', 'OFF5 5 0', '5 5 0', '# made by hand\nOFF\n# counts\n5 5', 'nOFF\n3\n5 5 8'])(
    'under the header %j',
    async (header) => void (await expectPyramid(OFF.replace('OFF\n5 5 0', header), 'a.off')),
  );

  test('with colours and normals', async () => {
    const vertices = POINTS.map((point) => `${point.join(' ')} 0 0 1 255 51 0 255\n`).join('');
    const faces = FACES.map((face, f) => `${face.length} ${face.join(' ')} ${f ? '0 0 255' : '1.0 0 0 1'}\n`).join('');
    const file = await expectPyramid(`CNOFF\n5 5 0\n${vertices}${faces}`, 'a.off');
    expect(file.colours.subarray(12)).toEqual(Float32Array.of(1, 0.2, 0));
    expect([...file.normals.subarray(12)]).toEqual([0, 0, 1]);
    expect(file.materials.map(({ colour }) => colour)).toEqual([
      [1, 0, 0, 1],
      [0, 0, 1, 1],
    ]);
    expect(file.parts.map(({ firstFace }) => firstFace)).toEqual([0, 1]);
  });

  test.each([true, false])('in binary, with and without face colours, little-endian: %s', async (little) => {
    for (const afterFace of [
      [],
      [['Int32', 0]],
      [
        ['Int32', 3],
        ['Float32', 1, 0, 0],
      ],
    ]) {
      await expectPyramid(binaryOff(little, afterFace), 'a.off');
    }
  });
});
