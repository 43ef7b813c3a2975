/**
 * One value for each frequency. Working columns are plain arrays of doubles: they are as fast to read as typed arrays
 * and ten times cheaper to make, which would otherwise be most of a sweep's cost.
 */
export type NumberColumn = number[];

let zeros: NumberColumn = [];

/** `count` columns of zeros. */
export function columns(count: number, length: number): NumberColumn[] {
  if (zeros.length !== length) {
    // Starting from fractions makes the engine store doubles, in this array and in its copies.
    zeros = [0.5];
    while (zeros.length < length) zeros.push(0.5);
    zeros.fill(0).length = length;
  }
  const made: NumberColumn[] = [];
  for (let i = 0; i < count; i++) made.push(zeros.slice());
  return made;
}
