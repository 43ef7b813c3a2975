/** Prints one figure beside its target; a miss makes the benchmark exit 1. With no target it only informs. */
export function report(
  name: string,
  value: number,
  { atMost, atLeast, unit = '×', detail }: { atMost?: number; atLeast?: number; unit?: string; detail?: string } = {},
) {
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const target = atMost !== undefined ? ` (≤ ${atMost})` : atLeast !== undefined ? ` (≥ ${atLeast})` : '';
  const mark = !met ? 'MISS' : target ? 'ok' : '';
  console.log(
    `  ${mark.padEnd(4)} ${name}: ${Number(value.toPrecision(4))}${unit}${target}${detail ? `; ${detail}` : ''}`,
  );
  if (!met) process.exitCode = 1;
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
