import type { Network } from './network.js';

const PAIRS_PER_LINE = 4;

/** ASCII only, and indented by a bar where readers would take the first words for port impedances or the like. */
function commentLines(comment: string): string[] {
  return comment.split(/\r\n|[\r\n]/).map((line) => {
    const ascii = line
      .replaceAll('θ', 'theta')
      .replaceAll('φ', 'phi')
      .replaceAll('°', ' deg')
      .replace(/[^ -~]/g, '?');
    return `! ${/^[\s!]*(port|gamma)/i.test(ascii) ? '| ' : ''}${ascii}`;
  });
}

/** Version 1 puts a two-port on one line, by columns; a larger matrix goes by rows, each starting a line. */
function pointLines({ ports, frequencyHz, sRe, sIm }: Network, point: number): string {
  const pairs = Array.from({ length: ports ** 2 }, (_, entry) => {
    const at = point * ports ** 2 + entry;
    if (!Number.isFinite(sRe[at] + sIm[at])) throw new RangeError(`S is not finite at ${frequencyHz[point]} Hz.`);
    return `${sRe[at]} ${sIm[at]}`;
  });
  if (ports === 2) return `${frequencyHz[point]} ${pairs[0]} ${pairs[2]} ${pairs[1]} ${pairs[3]}`;
  const spaced = pairs.map((pair, entry) => (entry > 0 && (entry % ports) % PAIRS_PER_LINE === 0 ? '\n ' : ' ') + pair);
  return `${frequencyHz[point]}${spaced.join('')}`;
}

/**
 * Touchstone 1 text, in hertz and real and imaginary parts at full precision; name the file `.s<ports>p`.
 * A repeated frequency, as in a band of no width, is written once.
 */
export function writeTouchstone(network: Network, comments: readonly string[] = []): string {
  const { frequencyHz, referenceOhm } = network;
  const lines = [...comments.flatMap(commentLines), `# Hz S RI R ${referenceOhm}`];
  for (let point = 0; point < frequencyHz.length; point++) {
    if (frequencyHz[point] !== frequencyHz[point - 1]) lines.push(pointLines(network, point));
  }
  return `${lines.join('\n')}\n`;
}
