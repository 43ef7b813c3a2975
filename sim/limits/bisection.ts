/** The least x in (low, high] for which `holds`, which must hold for every greater x too; `high` if there is none. */
export function leastWhere(holds: (x: number) => boolean, low: number, high: number): number {
  for (let step = 0; step < 80; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
