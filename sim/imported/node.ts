import { InputError } from '../base/input-error.js';
import { intervalOf } from '../base/interval.js';
import { lagrangeStencil } from '../base/stencil.js';
import { formatQuantity } from '../base/units.js';
import { renormalise } from '../formats/touchstone/convert.js';
import { referenceAt, type Touchstone } from '../formats/touchstone/network.js';
import { elementsAmong, type MatrixSeries, type NetworkNode } from '../model/scan-network.js';
import { type Band, formatBand } from '../scan/band.js';
import { resample } from './interpolate.js';
import { isGainBelow, largestGain, type Matrices, outgoingPower, remainingPower } from './power.js';
import { sharedBiasReduction } from './shared-bias.js';

/** Power gain that is put down to a solver's rounding and meshing. */
const PASSIVITY_TOLERANCE = 0.005;

/** Relative slack at the band's ends, for frequencies written with few digits. */
const EDGE_SLACK = 1e-6;

/** The widest step in frequency that is interpolated over, as a share of the top of the band. */
const MAX_RELATIVE_STEP = 0.05;

/** The points that span `band`, as the bounds of a slice. */
function pointsSpanning({ file, frequencyHz }: Touchstone, band: Band): [start: number, end: number] {
  const held = { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] };
  if (held.lowHz > band.lowHz * (1 + EDGE_SLACK) || held.highHz < band.highHz * (1 - EDGE_SLACK)) {
    throw new InputError(`${file} covers ${formatBand(held)}, but the design's band is ${formatBand(band)}.`);
  }
  const start = intervalOf(frequencyHz, band.lowHz);
  let last = start;
  for (; last < frequencyHz.length - 1 && frequencyHz[last] < band.highHz; last++) {
    const gap = { lowHz: frequencyHz[last], highHz: frequencyHz[last + 1] };
    const mostHz = MAX_RELATIVE_STEP * band.highHz;
    if (gap.highHz - gap.lowHz > mostHz * (1 + EDGE_SLACK)) {
      const advice = `Export steps of ${formatQuantity(mostHz, 'Hz')} or less.`;
      throw new InputError(`${file} has no point from ${formatBand(gap)}. ${advice}`);
    }
  }
  return [start, last + 1];
}

/** The band's ends, and the file's frequencies between them. */
export function frequenciesIn({ frequencyHz }: Touchstone, { lowHz, highHz }: Band): number[] {
  const inside = Array.from(frequencyHz).filter(
    (hz) => hz > lowHz * (1 + EDGE_SLACK) && hz < highHz * (1 - EDGE_SLACK),
  );
  return [...new Set([lowHz, ...inside, highHz])];
}

/** S against `feedOhm` at the ports `terminated`. The others stay matched, so their waves are left as they are. */
function scatteringOf(file: Touchstone, terminated: readonly number[], feedOhm: number): Matrices {
  const kept = (values: ArrayLike<number>, otherwise: number): Float64Array =>
    Float64Array.from(values, (value, at) => (terminated.includes(at % file.ports) ? value : otherwise));
  const references = { re: kept(file.references.re, feedOhm), im: kept(file.references.im, 0) };
  const { sRe, sIm } = renormalise({ ...file, references }, feedOhm);
  return { size: file.ports, re: sRe, im: sIm };
}

function submatrices({ size, re, im }: Matrices, ports: readonly number[]): Matrices {
  const offsets = ports.flatMap((row) => ports.map((column) => row * size + column));
  const pick = (values: ArrayLike<number>): Float64Array =>
    new Float64Array((values.length / size ** 2) * offsets.length).map(
      (_, at) => values[Math.floor(at / offsets.length) * size ** 2 + offsets[at % offsets.length]],
    );
  return { size: ports.length, re: pick(re), im: pick(im) };
}

/** A copy that worker threads share and do not clone. */
function shared(values: Float64Array): Float64Array {
  const copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
}

function refuseGain({ file, frequencyHz }: Touchstone, gram: Matrices, [start, end]: readonly number[]): void {
  for (let point = start; point < end; point++) {
    if (isGainBelow(gram, point, 1 + PASSIVITY_TOLERANCE)) continue;
    const gain = `it gives out up to ${largestGain(gram, point).toPrecision(4)} times the power put in`;
    throw new InputError(
      `${file} is not passive: at ${formatQuantity(frequencyHz[point], 'Hz')} ${gain}. ` +
        'Refine the mesh, or turn on passivity enforcement in the sweep.',
      'not_passive',
    );
  }
}

/**
 * One scan angle's file, checked and put in the model's terms: the feed first, one reference resistance, and the
 * model's frequencies.
 * @param ports The role or element of each of the file's ports.
 */
export function nodeFrom(
  file: Touchstone,
  ports: readonly string[],
  feedOhm: number,
  frequencyHz: readonly number[],
): NetworkNode {
  const span = pointsSpanning(file, { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] });
  const numbered = (name: string): number[] => ports.flatMap((port, index) => (port === name ? [index] : []));
  const terminated = ['feed', ...elementsAmong(ports)].flatMap(numbered);
  const [floquet, matched] = [numbered('floquet'), numbered('matched')];
  const s = scatteringOf(file, terminated, feedOhm);
  // Below its cut-off a mode's impedance is reactive, save for a trace of loss.
  const carriesPower = (point: number, port: number): boolean => {
    const { re, im } = referenceAt(file, point, port);
    return terminated.includes(port) || re > Math.abs(im);
  };
  const accounted = outgoingPower(s, [...terminated, ...floquet], terminated, carriesPower);
  refuseGain(file, accounted, span);

  const checkedHz = Array.from(file.frequencyHz).slice(...span);
  const stencils = frequencyHz
    .map((hz) => lagrangeStencil(checkedHz, hz))
    .map(({ first, weights }) => ({ first: first + span[0], weights }));
  const own = submatrices(s, terminated);
  const names = terminated.map((port) => ports[port]);
  const reduce = sharedBiasReduction(file, own, names, span);
  const onGrid = (matrices: Matrices): MatrixSeries => {
    const { size, re, im } = reduce(matrices);
    return { re: shared(resample(re, size ** 2, stencils)), im: shared(resample(im, size ** 2, stencils)) };
  };
  const node = { s: onGrid(own) };
  if (floquet.length > 0) return { ...node, loss: onGrid(remainingPower(accounted)) };
  return matched.length > 0 ? { ...node, loss: onGrid(outgoingPower(s, matched, terminated, carriesPower)) } : node;
}
