/**
 * The first of an emulator's possible identities that holds the text which the rig pins, in any letter case. If none
 * does, the first: the driver then refuses the emulator, as it would any device of that kind.
 */
export function identityHolding(pinned: string | undefined, candidates: readonly string[]): string {
  return candidates.find((line) => line.toLowerCase().includes(pinned?.toLowerCase() ?? '')) ?? candidates[0];
}

/** Every line that is made by writing `text` over a part of `usual`, or over its end. */
export function overwritings(usual: string, text: string): string[] {
  return Array.from(usual, (_, at) => usual.slice(0, at) + text + usual.slice(at + text.length));
}
