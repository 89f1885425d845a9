import { floatsToShare, integersToShare } from '../core/shared-arrays.js';

/** Growing lists in typed arrays. They are two classes so that each `push` sees one kind of array, and stays fast. */
export class FloatList {
  length = 0;
  items: Float64Array = new Float64Array(256);

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, floatsToShare(2 * this.length));
    this.items[this.length++] = value;
  }

  /** Appends the value until the list has the given length. */
  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  /** A view: the room behind it was never touched, and so takes no memory. */
  toArray(): Float64Array {
    return this.items.subarray(0, this.length);
  }
}

export class IntList {
  length = 0;
  items: Int32Array = new Int32Array(256);

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, integersToShare(2 * this.length));
    this.items[this.length++] = value;
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  toArray(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

function grown<Items extends Float64Array | Int32Array>(old: Items, larger: Items): Items {
  larger.set(old);
  return larger;
}
