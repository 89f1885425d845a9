/** Bucket b holds `items[starts[b]]` up to, but without, `items[starts[b + 1]]`, in rising order. */
export interface Buckets {
  starts: Int32Array;
  items: Int32Array;
}

/** Counting sort of the indices of `keys` by their value. Indices with a negative key are left out. */
export function bucketByKey(keys: Int32Array, bucketCount: number): Buckets {
  const starts = new Int32Array(bucketCount + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i]]++;
  for (let b = 0; b < bucketCount; b++) starts[b + 1] += starts[b];
  const items = new Int32Array(starts[bucketCount]);
  for (let i = keys.length - 1; i >= 0; i--) if (keys[i] >= 0) items[--starts[keys[i]]] = i;
  return { starts, items };
}
