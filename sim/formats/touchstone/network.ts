/** S-parameters against one real reference impedance at every port. */
export interface Network {
  readonly ports: number;
  readonly frequencyHz: ArrayLike<number>;
  /** S[row, column] at a frequency point is at `(point * ports + row) * ports + column`. */
  readonly sRe: ArrayLike<number>;
  readonly sIm: ArrayLike<number>;
  readonly referenceOhm: number;
}

/** The kind of network parameters that a Touchstone file holds. */
export type NetworkParameter = 'S' | 'Z' | 'Y' | 'H' | 'G';

/** How S relates to volts and amps. The three agree where the reference impedance is real. */
export type WaveDefinition = 'power' | 'pseudo' | 'traveling';

/** A reference impedance for each port; if they vary with frequency, at `point * ports + port`. */
export interface References {
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

/** A Touchstone file as written: S-parameters against the file's own reference impedances. */
export interface Touchstone extends Omit<Network, 'referenceOhm'> {
  readonly file: string;
  readonly version: string;
  /** What the file holds; anything but S has been converted. */
  readonly parameter: NetworkParameter;
  readonly format: 'RI' | 'MA' | 'DB';
  readonly references: References;
  readonly waves: WaveDefinition;
  /** Rows of noise parameters, which are checked and passed over. */
  readonly noisePoints: number;
  /** The first comments above the data. */
  readonly comments: readonly string[];
  /** What was assumed or passed over. */
  readonly notes: readonly string[];
}

export function referenceAt(
  { references: { re, im }, ports }: Pick<Touchstone, 'references' | 'ports'>,
  point: number,
  port: number,
): { re: number; im: number } {
  const at = re.length === ports ? port : point * ports + port;
  return { re: re[at], im: im[at] };
}
