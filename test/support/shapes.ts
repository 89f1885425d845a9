// Small meshes for tests. Each is { positions, triangles }, wound counter-clockwise from outside.
import { seededRandom } from '../../workers/core/random.js';
import { embedTriangles } from '../../workers/mesh/metric.js';
import { polygonsFromTriangles } from '../../workers/mesh/polygon-mesh.js';
import { boundaryLoops, connectTriangles, next, previous } from '../../workers/mesh/surface.js';

const shape = (positions, triangles) => ({
  positions: Float64Array.from(positions),
  triangles: Int32Array.from(triangles),
});

export const surfaceOf = ({ positions, triangles }) => embedTriangles(positions, triangles);
export const polygonsOf = ({ positions, triangles }) => polygonsFromTriangles(positions, triangles);

export function objText({ positions, triangles }) {
  const lines = [];
  for (let i = 0; i < positions.length; i += 3) lines.push(`v ${positions.subarray(i, i + 3).join(' ')}`);
  for (let i = 0; i < triangles.length; i += 3)
    lines.push(
      `f ${triangles
        .slice(i, i + 3)
        .map((v) => v + 1)
        .join(' ')}`,
    );
  return lines.join('\n') + '\n';
}

/** Samples point(s, t) over the unit square. Vertex (i, j) has the number i * (vertices in a column) + j. */
export function grid(columns, rows, point, { wrapS = false, wrapT = false } = {}) {
  const width = wrapS ? columns : columns + 1;
  const height = wrapT ? rows : rows + 1;
  const at = (i, j) => (i % width) * height + (j % height);
  const positions = [];
  const triangles = [];
  for (let i = 0; i < width; i++) for (let j = 0; j < height; j++) positions.push(...point(i / columns, j / rows));
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      triangles.push(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  return shape(positions, triangles);
}

export function torus(around = 32, across = 16, major = 2, minor = 1) {
  const point = (s, t) => {
    const radius = major + minor * Math.cos(2 * Math.PI * t);
    return [radius * Math.cos(2 * Math.PI * s), radius * Math.sin(2 * Math.PI * s), minor * Math.sin(2 * Math.PI * t)];
  };
  return grid(around, across, point, { wrapS: true, wrapT: true });
}

export function flatRing(around = 64, across = 8, outer = 2, inner = 1) {
  const point = (s, t) => {
    const radius = inner * (outer / inner) ** s;
    return [radius * Math.cos(2 * Math.PI * t), radius * Math.sin(2 * Math.PI * t), 0];
  };
  return grid(across, around, point, { wrapT: true });
}

/** A disk: a square sheet with a bump. */
export function hill(cells = 16, height = 0.4) {
  return grid(cells, cells, (s, t) => [s, t, height * Math.exp(-20 * ((s - 0.5) ** 2 + (t - 0.5) ** 2))]);
}

export function mapPoints({ positions, triangles }, move) {
  const moved = new Float64Array(positions.length);
  for (let i = 0; i < moved.length; i += 3) moved.set(move(positions[i], positions[i + 1], positions[i + 2]), i);
  return { positions: moved, triangles };
}

/** The boundary of the cells of a size[0] x size[1] x size[2] block for which filled(x, y, z) holds. */
export function voxels(size, filled) {
  const inside = (cell) => cell.every((c, axis) => c >= 0 && c < size[axis]) && filled(...cell);
  const numbers = new Map();
  const positions = [];
  const triangles = [];
  const vertex = (point) => {
    if (!numbers.has(String(point))) numbers.set(String(point), positions.push(...point) / 3 - 1);
    return numbers.get(String(point));
  };
  const step = (point, axis, by = 1) => point.map((c, k) => (k === axis % 3 ? c + by : c));
  for (let n = 0; n < size[0] * size[1] * size[2]; n++) {
    const cell = [n % size[0], Math.floor(n / size[0]) % size[1], Math.floor(n / size[0] / size[1])];
    for (let side = 0; side < 6 && inside(cell); side++) {
      const [axis, front] = [side >> 1, side & 1];
      if (inside(step(cell, axis, front ? 1 : -1))) continue;
      const base = step(cell, axis, front);
      const quad = [base, step(base, axis + 1), step(step(base, axis + 1), axis + 2), step(base, axis + 2)].map(vertex);
      const [a, b, c, d] = front ? quad : quad.reverse();
      triangles.push(a, b, c, a, c, d);
    }
  }
  return shape(positions, triangles);
}

/** A rounded bar with a row of holes. */
export function pretzel(genus, levels = 2) {
  return subdivide(
    voxels([2 * genus + 1, 3, 1], (x, y) => x % 2 === 0 || y !== 1),
    levels,
    { smooth: true },
  );
}

export function sphere(levels = 3) {
  const cube = subdivide(
    voxels([1, 1, 1], () => true),
    levels,
  );
  return mapPoints(cube, (...p) => p.map((c) => (c - 0.5) / Math.hypot(p[0] - 0.5, p[1] - 0.5, p[2] - 0.5)));
}

/** Splits each triangle in four, keeping the old vertices' numbers: at the midpoints, or by Loop's rules if smooth. */
export function subdivide(mesh, levels = 1, { smooth = false } = {}) {
  for (let level = 0; level < levels; level++) mesh = subdivideOnce(mesh, smooth);
  return mesh;
}

function subdivideOnce({ positions, triangles }, smooth) {
  const connectivity = connectTriangles(positions.length / 3, triangles);
  const { twins, vertexCount } = connectivity;
  const middles = new Int32Array(triangles.length);
  let count = vertexCount;
  for (let h = 0; h < triangles.length; h++) middles[h] = twins[h] < 0 || h < twins[h] ? count++ : middles[twins[h]];

  const fine = new Float64Array(3 * count);
  const add = (to, from, weight) => {
    for (let k = 0; k < 3; k++) fine[3 * to + k] += weight * positions[3 * from + k];
  };
  const degrees = new Int32Array(vertexCount);
  for (const v of triangles) degrees[v]++;
  const fixed = new Uint8Array(vertexCount).fill(smooth ? 0 : 1);
  for (const loop of boundaryLoops(connectivity)) for (const h of loop) fixed[triangles[h]] = 1;
  const pull = (v) => (fixed[v] ? 0 : 5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / degrees[v]) / 4) ** 2);
  for (let v = 0; v < vertexCount; v++) add(v, v, 1 - pull(v));

  const children = new Int32Array(4 * triangles.length);
  for (let h = 0; h < triangles.length; h++) {
    const [tail, head, apex] = [triangles[h], triangles[next(h)], triangles[previous(h)]];
    const apexWeight = smooth && twins[h] >= 0 ? 1 / 8 : 0;
    add(tail, head, pull(tail) / degrees[tail]);
    add(middles[h], tail, 1 / 2 - apexWeight);
    add(middles[h], apex, apexWeight);
    if (twins[h] < 0) add(middles[h], head, 1 / 2);
    const first = 4 * (h - (h % 3));
    children.set([tail, middles[h], middles[previous(h)]], first + 3 * (h % 3));
    children[first + 9 + (h % 3)] = middles[h];
  }
  return { positions: fine, triangles: children };
}

function shuffled(count, random) {
  const order = Int32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** The same surface turned, scaled, moved and renumbered. Vertex v becomes newNumbers[v], at move(x, y, z). */
export function disguise(mesh, seed = 1) {
  const random = seededRandom(seed);
  const [yaw, pitch, scale] = [6 * random(), 6 * random(), 10 ** (2 * random() - 1)];
  const turn = (a, b, angle) => [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle)];
  const move = (x, y, z) => {
    [x, y] = turn(x, y, yaw);
    [y, z] = turn(y, z, pitch);
    return [scale * x + 1, scale * y - 2, scale * z + 3];
  };
  const moved = mapPoints(mesh, move).positions;
  const newNumbers = shuffled(moved.length / 3, random);
  const faceOrder = shuffled(mesh.triangles.length / 3, random);
  const positions = new Float64Array(moved.length);
  newNumbers.forEach((to, from) => positions.set(moved.subarray(3 * from, 3 * from + 3), 3 * to));
  const triangles = mesh.triangles.map(
    (_, h) => newNumbers[mesh.triangles[3 * faceOrder[Math.floor(h / 3)] + (h % 3)]],
  );
  return { positions, triangles, newNumbers, move };
}

/** The mirror image, still wound counter-clockwise from outside. Vertex numbers stay. */
export function mirror(mesh) {
  const triangles = mesh.triangles.map((_, h) => mesh.triangles[h + 2 - 2 * (h % 3)]);
  return { positions: mapPoints(mesh, (x, y, z) => [-x, y, z]).positions, triangles };
}
