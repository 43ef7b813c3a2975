/** `count` zeroed arrays of one length, on a single buffer: allocating typed arrays is slow beside a sweep. */
export function columns(count: number, length: number): Float64Array[] {
  const buffer = new ArrayBuffer(8 * count * length);
  const made: Float64Array[] = [];
  for (let i = 0; i < count; i++) made.push(new Float64Array(buffer, 8 * i * length, length));
  return made;
}
