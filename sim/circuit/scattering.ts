import { type ComplexMatrix, divideRight } from '../base/complex-matrix.js';
import { InputError, quote } from '../base/input-error.js';
import { FrequencyAxis } from '../cell/frequency-axis.js';
import type { Multiport } from '../cell/multiport.js';
import { circuitOf, seenBy } from '../cell/parts.js';
import { outgoingPower, remainingPower } from '../imported/power.js';
import type { Balun, Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import type { Polarisation } from '../model/group.js';
import { hasLossyMedia } from '../model/media.js';
import type { Direction } from '../scan/direction.js';
import { Aperture } from './aperture.js';
import { radiansPerHz } from './floquet.js';
import { withFloquetPorts } from './floquet-ports.js';

/** Keeps a resonant stub off its pole, where the error from the shift and that from cancellation are both 1e-8. */
const LEAST_TRIG = 1e-8;

/**
 * A design's circuit with its parts taken out: a port for the feed, and one for each element, tuned or fixed, in the
 * order coupling, layer, layer2, stub. Each loop of the circuit holds one port, so with Z the loops' impedance matrix
 * and R the feed resistance, S = I − 2R (Z + R·I)⁻¹.
 */
export function circuitMultiport(
  design: Design,
  direction: Direction,
  frequencyHz: ArrayLike<number>,
  polarisation: Polarisation = 'x',
): Multiport {
  const circuit = rigidCircuitOf(design);
  const aperture = new Aperture(circuit, new FrequencyAxis(frequencyHz));
  aperture.aim(seenBy(polarisation, direction), circuit.substrateDeg);
  const loaded =
    'stub' in design.fixed ||
    design.groups.some((group) => group.element === 'stub' && group.polarisation === polarisation);
  const elements = [...aperture.sheets.map((sheet) => sheet.element), ...(loaded ? ['stub'] : [])];
  const size = elements.length + 1;
  const sRe = new Float64Array(frequencyHz.length * size * size);
  const sIm = new Float64Array(sRe.length);
  for (let point = 0; point < frequencyHz.length; point++) {
    const [start, end] = [point * size * size, (point + 1) * size * size];
    const loops = { columns: size, re: sRe.subarray(start, end), im: sIm.subarray(start, end) };
    addAperture(loops, aperture, point, frequencyHz[point]);
    if (circuit.balun) addBalun(loops, circuit, circuit.balun, frequencyHz[point], loaded);
    toScattering(loops, circuit.feedOhm, !circuit.balun);
  }
  const multiport = { elements, referenceOhm: circuit.feedOhm, frequencyHz, sRe, sIm, powerShare: 0.5 };
  if (!hasLossyMedia(circuit)) return multiport;
  const whole = withFloquetPorts(circuit, seenBy(polarisation, direction), multiport);
  const ports = Array.from({ length: whole.size }, (_, port) => port);
  const loss = remainingPower(outgoingPower(whole, ports, ports.slice(0, size), () => true));
  return { ...multiport, lossRe: Float64Array.from(loss.re), lossIm: Float64Array.from(loss.im) };
}

function rigidCircuitOf(design: Design): Circuit {
  const moving = design.groups.find((group) => group.kind !== 'varactor');
  if (moving) {
    throw new InputError(
      `Group ${quote(moving.name)} is a ${moving.kind}, which no port of a fixed network can stand for.`,
    );
  }
  return circuitOf(design);
}

/** Loop 0 is the feed's; the sheets' loops follow it. */
function addAperture({ columns: size, re, im }: ComplexMatrix, aperture: Aperture, point: number, hz: number): void {
  aperture.sheets.forEach((sheet, row) => {
    for (let column = 0; column < aperture.sheets.length; column++) {
      const at = (row + 1) * size + column + 1;
      const impedance = aperture.impedance(row, column);
      re[at] = impedance.re[point];
      im[at] = impedance.im[point] + (row === column ? 2 * Math.PI * hz * sheet.wireH : 0);
    }
  });
}

/** A shorted line is jZ₀ tan t; an open one is −jZ₀ cot t at either end and −jZ₀ / sin t between them. */
function addBalun(
  { columns: size, im }: ComplexMatrix,
  circuit: Circuit,
  balun: Balun,
  hz: number,
  loaded: boolean,
): void {
  const open = radiansPerHz(circuit, balun.openDeg) * hz;
  const short = radiansPerHz(circuit, balun.shortDeg) * hz;
  const stub = size - 1;
  const sharing = loaded && balun.loadedStub === 'short' ? [0, 1, stub] : [0, 1];
  for (const row of sharing) {
    for (const column of sharing)
      im[row * size + column] += (balun.shortOhm * Math.sin(short)) / offPole(Math.cos(short));
  }
  const acrossOhm = -balun.openOhm / offPole(Math.sin(open));
  im[0] += acrossOhm * Math.cos(open);
  if (loaded && balun.loadedStub !== 'short') {
    im[stub] = acrossOhm;
    im[stub * size] = acrossOhm;
    im[stub * size + stub] = acrossOhm * Math.cos(open);
  }
}

function offPole(value: number): number {
  return Math.abs(value) < LEAST_TRIG ? LEAST_TRIG : value;
}

/** @param oneLoop With no balun, the feed and the coupling port are in series in the dipoles' loop. */
function toScattering(loops: ComplexMatrix, referenceOhm: number, oneLoop: boolean): void {
  const { columns: size, re, im } = loops;
  for (let port = 0; port < size; port++) re[port * size + port] += referenceOhm;
  if (oneLoop) re[size + 1] += referenceOhm;
  invert(loops);
  if (oneLoop) {
    for (const part of [re, im]) {
      part.copyWithin(0, size, 2 * size);
      for (let row = 0; row < size; row++) part[row * size] = part[row * size + 1];
    }
  }
  for (let at = 0; at < re.length; at++) {
    re[at] = (at % (size + 1) === 0 ? 1 : 0) - 2 * referenceOhm * re[at];
    im[at] *= -2 * referenceOhm;
  }
}

/** In place. The resistance in every loop keeps the matrix from being singular. */
function invert({ columns, re, im }: ComplexMatrix): void {
  const stack = { columns, re: new Float64Array(2 * re.length), im: new Float64Array(2 * re.length) };
  stack.re.set(re);
  stack.im.set(im);
  for (let k = 0; k < columns; k++) stack.re[re.length + k * columns + k] = 1;
  divideRight(stack);
  re.set(stack.re.subarray(re.length));
  im.set(stack.im.subarray(re.length));
}
