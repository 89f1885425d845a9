import type { Context } from '../core/context.js';
import { ShortestPaths } from '../mesh/shortest-paths.js';
import { next, previous } from '../mesh/surface.js';
import { ClassSignatures } from './class-signatures.js';
import type { CollapsibleMesh } from './collapsible-mesh.js';

/** How many edges to either side a loop may move in a pass. */
const CORRIDOR_RINGS = 2;
/** The longest stretch, in edges, that one search replaces. */
const LONGEST_STRETCH = 96;
const MAX_PASSES = 12;
/** A pass that gains less than this share of the length is the last. */
const WORTHWHILE_GAIN = 0.01;

export type EdgeLength = (halfedge: number) => number;

export function walkLength(walk: Int32Array, lengthOf: EdgeLength): number {
  return walk.reduce((sum, h) => sum + lengthOf(h), 0);
}

/** Pulls loops tight within their homology classes, on whatever level a closed progressive mesh is at. */
export class LoopShortener {
  private readonly mesh: CollapsibleMesh;
  /** Infinite outside the corridor round the loop in hand, so that searches stay near it. */
  private readonly costs: Float64Array;
  private readonly paths: ShortestPaths;
  private readonly signatures: ClassSignatures;
  /** Of the shortest walk to each settled vertex. */
  private readonly walkSignatures: Int32Array;

  constructor(mesh: CollapsibleMesh) {
    this.mesh = mesh;
    this.costs = new Float64Array(mesh.twins.length).fill(Infinity);
    this.paths = new ShortestPaths(mesh, this.costs, mesh.outgoing);
    this.signatures = new ClassSignatures(mesh);
    this.walkSignatures = new Int32Array(mesh.vertexCount);
  }

  /** The loops must be a basis, since it is their crossings that tell the classes apart. */
  shorten(basis: Int32Array[], lengthOf: EdgeLength, context: Context): Int32Array[] {
    this.signatures.reset(basis);
    return basis.map((loop, k) => {
      for (let pass = 0, gain = 1; pass < MAX_PASSES && gain > WORTHWHILE_GAIN; pass++) {
        context.progress('Pulling the loops tight', k / basis.length);
        const before = walkLength(loop, lengthOf);
        const corridor = this.openCorridor(loop, lengthOf);
        loop = this.goRound(loop);
        for (const h of corridor) this.costs[h] = Infinity;
        gain = 1 - walkLength(loop, lengthOf) / before;
      }
      return loop;
    });
  }

  /** Breadth first from the loop. Returns the halfedges that it opened. */
  private openCorridor(loop: Int32Array, lengthOf: EdgeLength): number[] {
    const { triangles, twins, outgoing } = this.mesh;
    const opened: number[] = [];
    const open = (vertex: number): void => {
      for (let h = outgoing[vertex]; this.costs[h] === Infinity; h = twins[previous(h)]) {
        this.costs[h] = lengthOf(h);
        opened.push(h);
      }
    };
    for (const h of loop) open(triangles[h]);
    for (let ring = 0, i = 0; ring < CORRIDOR_RINGS; ring++) {
      for (const end = opened.length; i < end; i++) open(triangles[next(opened[i])]);
    }
    return opened;
  }

  /** Shortens stretches that overlap by half, once round the loop, by turning the loop on after each. */
  private goRound(start: Int32Array): Int32Array {
    let loop = start;
    for (let left = loop.length; left > 0;) {
      const { shortcut, replaced } = this.findShortcut(loop);
      const advance = Math.ceil(shortcut.length / 2);
      const turned = new Int32Array(loop.length - replaced + shortcut.length);
      turned.set(shortcut.slice(advance));
      turned.set(loop.subarray(replaced), shortcut.length - advance);
      turned.set(shortcut.slice(0, advance), turned.length - advance);
      left -= Math.max(1, replaced - (shortcut.length - advance));
      loop = turned;
    }
    return loop;
  }

  /** The shortest walk that can stand for the loop's first steps, for as many of them as keeps the class. */
  private findShortcut(loop: Int32Array): { shortcut: number[]; replaced: number } {
    const { paths, walkSignatures } = this;
    const { triangles } = this.mesh;
    const { ofHalfedge } = this.signatures;
    const stretch = Math.min(LONGEST_STRETCH, Math.ceil(loop.length / 2));
    const end = triangles[next(loop[stretch - 1])];
    paths.start([triangles[loop[0]]]);
    walkSignatures[paths.settleNext()] = 0;
    while (!paths.isSettled(end)) {
      const vertex = paths.settleNext();
      const arrival = paths.arrivalAt(vertex);
      walkSignatures[vertex] = walkSignatures[triangles[arrival]] + ofHalfedge[arrival];
    }
    let replaced = 0;
    for (let i = 0, signature = 0; i < stretch; i++) {
      signature = (signature + ofHalfedge[loop[i]]) | 0;
      const vertex = triangles[next(loop[i])];
      if (paths.isSettled(vertex) && walkSignatures[vertex] === signature) replaced = i + 1;
    }
    if (replaced === 0) return { shortcut: [loop[0]], replaced: 1 };
    return { shortcut: paths.walkTo(triangles[next(loop[replaced - 1])]), replaced };
  }
}
