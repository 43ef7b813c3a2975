/** The index i with nodes[i] ≤ x < nodes[i + 1], in a rising list; the first or last interval for an x outside it. */
export function intervalOf(nodes: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
