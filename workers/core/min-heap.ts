/** A binary heap over the items 0 .. capacity - 1, each present at most once, with keys that can change. */
export class MinHeap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;
  /** Each item's place in the heap plus one; 0 where it is absent. */
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.places = new Int32Array(capacity);
  }

  has(item: number): boolean {
    return this.places[item] > 0;
  }

  leastKey(): number {
    return this.keys[0];
  }

  /** Inserts the item, or changes its key. */
  set(item: number, key: number): void {
    const place = this.places[item] - 1;
    if (place < 0) this.siftUp(this.size++, item, key);
    else if (key < this.keys[place]) this.siftUp(place, item, key);
    else this.siftDown(place, item, key);
  }

  pop(): number {
    const least = this.items[0];
    this.places[least] = 0;
    if (--this.size > 0) this.siftDown(0, this.items[this.size], this.keys[this.size]);
    return least;
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = 0;
  }

  private put(place: number, item: number, key: number): void {
    this.items[place] = item;
    this.keys[place] = key;
    this.places[item] = place + 1;
  }

  private siftUp(place: number, item: number, key: number): void {
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.keys[parent] <= key) break;
      this.put(place, this.items[parent], this.keys[parent]);
      place = parent;
    }
    this.put(place, item, key);
  }

  private siftDown(place: number, item: number, key: number): void {
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.keys[child + 1] < this.keys[child]) child++;
      if (key <= this.keys[child]) break;
      this.put(place, this.items[child], this.keys[child]);
      place = child;
    }
    this.put(place, item, key);
  }
}
