import { RADIANS_PER_DEGREE } from '../../scan/direction.js';
import { type FileLine, refuse } from '../lines.js';
import type { Keywords, OptionLine } from './header.js';
import { NumberList } from './numbers.js';

const NOISE_ROW_LENGTH = 5;

/** For each pair in the file's order, its place in the matrix and, in a triangular file, its mirror image's. */
function matrixPlaces(ports: number, { matrix = 'full', order = '21_12' }: Keywords): (readonly number[])[] {
  const places: number[][] = [];
  for (let row = 0; row < ports; row++) {
    for (let column = matrix === 'upper' ? row : 0; column < (matrix === 'lower' ? row + 1 : ports); column++) {
      const [own, mirrored] = [row * ports + column, column * ports + row];
      places.push(matrix !== 'full' ? [own, mirrored] : [ports === 2 && order === '21_12' ? mirrored : own]);
    }
  }
  return places;
}

/** Keeps 0.07 GHz from becoming 70000000.00000001 Hz. */
export function toHertz(value: number, hertzPerUnit: number): number {
  const hertz = value * hertzPerUnit;
  const whole = Math.round(hertz);
  return hertzPerUnit > 1 && Math.abs(hertz - whole) <= 2 * Number.EPSILON * hertz ? whole : hertz;
}

export function toRectangular(format: OptionLine['format'], first: number, second: number): [number, number] {
  if (format === 'RI') return [first, second];
  const magnitude = format === 'DB' ? 10 ** (first / 20) : first;
  return [magnitude * Math.cos(second * RADIANS_PER_DEGREE), magnitude * Math.sin(second * RADIANS_PER_DEGREE)];
}

/** Gathers lines of numbers into frequency points. A point starts on a new line and may run over several. */
export class Points {
  readonly frequencyHz = new NumberList();
  readonly re = new NumberList();
  readonly im = new NumberList();
  /** Where each point starts. */
  readonly lines = new NumberList();
  noisePoints = 0;
  inNoise = false;
  private readonly places: (readonly number[])[];
  private readonly matrix: { re: Float64Array; im: Float64Array };
  private open?: { numbers: number[]; place: FileLine };
  private highestFrequency = Number.NEGATIVE_INFINITY;

  constructor(
    readonly ports: number,
    private readonly options: OptionLine,
    private readonly keywords: Keywords,
  ) {
    this.places = matrixPlaces(ports, keywords);
    this.matrix = { re: new Float64Array(ports ** 2), im: new Float64Array(ports ** 2) };
  }

  take(numbers: number[], place: FileLine): void {
    if (this.inNoise || this.startsNoise(numbers)) {
      this.takeNoise(numbers, place);
      return;
    }
    // Version 1 never splits a pair, so an odd count there is the start of the next point.
    if (this.keywords.version === undefined && numbers.length % 2 === 1) this.requireWhole();
    if (this.open) for (const value of numbers) this.open.numbers.push(value);
    else this.open = { numbers, place };
    if (this.open.numbers.length === 1 + 2 * this.places.length) {
      this.addPoint(this.open.numbers, this.open.place);
      this.open = undefined;
    } else if (this.open.numbers.length > 2 * this.places.length) this.requireWhole();
  }

  /** Refuses a point that has been started and not finished. */
  requireWhole(): void {
    if (!this.open) return;
    const needs = `a ${this.ports}-port needs ${1 + 2 * this.places.length}`;
    const causes = 'The file may be cut off, or be named for the wrong number of ports';
    refuse(this.open.place, `this point has ${this.open.numbers.length} numbers, but ${needs}. ${causes}.`);
  }

  /** Version 1 marks a two-port's noise rows only by the frequency going back. */
  private startsNoise(numbers: readonly number[]): boolean {
    const mayHaveNoise = this.keywords.version === undefined && this.ports === 2 && !this.open;
    return mayHaveNoise && numbers.length === NOISE_ROW_LENGTH && numbers[0] <= this.highestFrequency;
  }

  private takeNoise(numbers: readonly number[], place: FileLine): void {
    if (numbers.length !== NOISE_ROW_LENGTH) {
      refuse(place, `a row of noise data has ${NOISE_ROW_LENGTH} numbers; this has ${numbers.length}.`);
    }
    this.inNoise = true;
    this.noisePoints++;
  }

  private addPoint(numbers: readonly number[], place: FileLine): void {
    const [frequency] = numbers;
    const frequencyHz = toHertz(frequency, this.options.hertzPerUnit);
    if (frequency < 0 || !Number.isFinite(frequencyHz)) refuse(place, `${frequency} is not a possible frequency.`);
    this.highestFrequency = Math.max(this.highestFrequency, frequency);
    this.lines.push(place.line);
    this.frequencyHz.push(frequencyHz);
    this.places.forEach((entries, pair) => {
      const [re, im] = toRectangular(this.options.format, numbers[1 + 2 * pair], numbers[2 + 2 * pair]);
      if (!Number.isFinite(re + im)) refuse(place, 'a value of this point is not finite.');
      for (const entry of entries) {
        this.matrix.re[entry] = re;
        this.matrix.im[entry] = im;
      }
    });
    for (let entry = 0; entry < this.ports ** 2; entry++) {
      this.re.push(this.matrix.re[entry]);
      this.im.push(this.matrix.im[entry]);
    }
  }
}
