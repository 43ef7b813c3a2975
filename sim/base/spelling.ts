/** What two spellings of one name share: `maxV`, `MAXV` and `max_v` all give `maxv`. */
export function foldName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** The member of `names` that `given` spells, exactly or else in another case. */
export function matchName<Name extends string>(given: string, names: readonly Name[]): Name | undefined {
  const folded = foldName(given);
  return names.find((name) => name === given) ?? names.find((name) => foldName(name) === folded);
}

/** Optimal string alignment distance: insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The member of `names` that `given` is most likely a slip for, if any is near. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const typed = foldName(given).slice(0, 64);
  const ranked = names
    .map((name) => ({ name, distance: editDistance(typed, foldName(name)) }))
    .sort((a, b) => a.distance - b.distance);
  const overlaps = (name: string): boolean => typed.length > 2 && (name.includes(typed) || typed.startsWith(name));
  const near =
    ranked.find(({ distance }) => distance <= Math.max(1, typed.length / 3)) ??
    ranked.find(({ name }) => name.length > 2 && overlaps(foldName(name)));
  return near?.name;
}

/** `Did you mean "maxV"?`, or the choices if none is near. */
export function suggestName(given: string, names: readonly string[]): string {
  const near = nearestName(given, names);
  if (near !== undefined) return `Did you mean "${near}"?`;
  if (names.length === 0) return 'None is allowed here.';
  return `The choices are ${names.slice(0, 30).join(', ')}${names.length > 30 ? ', …' : ''}.`;
}
