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

/** A file of network data as written: S-parameters against the file's own reference impedances. */
export interface Touchstone extends Omit<Network, 'referenceOhm'> {
  readonly file: string;
  /** Of Touchstone; or `CSV`, `MDIF` or `CITI`. */
  readonly version: string;
  /** What the file holds; anything but S has been converted. */
  readonly parameter: NetworkParameter;
  readonly format: 'RI' | 'MA' | 'DB';
  readonly references: References;
  /** Set where the file does not say what its ports' impedances are, so that 50 ohm was taken. */
  readonly referenceAssumed?: true;
  /** The entries of the matrix that an export of single traces lacks. They are held as 0. */
  readonly absent?: readonly string[];
  /** In a file of several sweeps, the other variables at this one, each as `name = value`. */
  readonly variables?: readonly string[];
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
