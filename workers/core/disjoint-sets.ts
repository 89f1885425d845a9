/** Union-find. A set's root is its smallest member, so the result does not depend on the order of the unions. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let i = 0; i < count; i++) this.parents[i] = i;
  }

  find(item: number): number {
    const parents = this.parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** Returns false where the two were in one set already. */
  union(first: number, second: number): boolean {
    const a = this.find(first);
    const b = this.find(second);
    if (a === b) return false;
    if (a < b) this.parents[b] = a;
    else this.parents[a] = b;
    return true;
  }

  /** Numbers the sets from 0, in the order of their smallest members. */
  label(): { labels: Int32Array; count: number } {
    const labels = new Int32Array(this.parents.length);
    let count = 0;
    for (let i = 0; i < labels.length; i++) labels[i] = this.parents[i] === i ? count++ : labels[this.parents[i]];
    return { labels, count };
  }
}
