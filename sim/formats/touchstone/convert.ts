// Every conversion here is one idea. At each port the file's matrix maps an input x to an output y, and the waves that
// we want, a and b, are each a mix of that x and y. Driving one port at a time gives matrices A and B, and S = B·A⁻¹.
import { type Complex, divideRight } from '../../base/complex-matrix.js';
import { InputError } from '../../base/input-error.js';
import { formatQuantity } from '../../base/units.js';
import { type Network, referenceAt, type Touchstone, type WaveDefinition } from './network.js';

/** The weights of a port's input and output. */
type Mix = readonly [x: Complex, y: Complex];

interface PortVariables {
  readonly volts: Mix;
  readonly amps: Mix;
}

type SParameters = Pick<Network, 'sRe' | 'sIm'>;

const polar = (size: number, angle = 0): Complex => ({ re: size * Math.cos(angle), im: size * Math.sin(angle) });
const ZERO = polar(0);

/**
 * Volts and amps from the waves a and b at a port of impedance Z = R + jX:
 * - power waves (Kurokawa): V = (Z*·a + Z·b)/√R, I = (a − b)/√R;
 * - pseudo-waves (Marks and Williams): V = |Z|(a + b)/√R, I = |Z|(a − b)/(Z·√R);
 * - travelling waves: V = √Z·(a + b), I = (a − b)/√Z.
 */
function waveVariables({ re, im }: Complex, waves: WaveDefinition): PortVariables {
  const [size, angle] = [Math.hypot(re, im), Math.atan2(im, re)];
  const root = Math.sqrt(waves === 'traveling' ? size : re);
  const [incidentAngle, reflectedAngle, ampsAngle] = {
    power: [-angle, angle, 0],
    pseudo: [0, 0, -angle],
    traveling: [angle / 2, angle / 2, -angle / 2],
  }[waves];
  return {
    volts: [polar(size / root, incidentAngle), polar(size / root, reflectedAngle)],
    amps: [polar(1 / root, ampsAngle), polar(-1 / root, ampsAngle)],
  };
}

/** Z maps amps to volts and Y the reverse; H and G do one at each port. Version 1 holds V/√R and I·√R. */
function immittanceVariables({ parameter, version, references }: Touchstone, port: number): PortVariables {
  const root = version === '1' ? Math.sqrt(references.re[port]) : 1;
  const currentDriven = parameter === 'Z' || parameter === (port === 0 ? 'H' : 'G');
  return currentDriven
    ? { volts: [ZERO, polar(root)], amps: [polar(1 / root), ZERO] }
    : { volts: [polar(root), ZERO], amps: [ZERO, polar(1 / root)] };
}

/** (V ± R·I)/√R: twice the incident (+) or reflected (−) wave on a real reference R. */
function waveMix({ volts, amps }: PortVariables, referenceOhm: number, sign: 1 | -1): Complex[] {
  const root = Math.sqrt(referenceOhm);
  return volts.map(({ re, im }, k) => ({
    re: re / root + sign * root * amps[k].re,
    im: im / root + sign * root * amps[k].im,
  }));
}

function convert(
  source: Touchstone,
  variablesAt: (point: number, port: number) => PortVariables,
  referenceOhmAt: (port: number) => number,
): SParameters {
  const { ports, frequencyHz } = source;
  const size = ports ** 2;
  const [sRe, sIm] = [new Float64Array(source.sRe.length), new Float64Array(source.sRe.length)];
  const [re, im] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const fillRow = (point: number, port: number, offset: number, [x, y]: readonly Complex[]): void => {
    for (let entry = port * ports, column = 0; column < ports; entry++, column++) {
      const [valueRe, valueIm] = [source.sRe[point * size + entry], source.sIm[point * size + entry]];
      re[offset + entry] = y.re * valueRe - y.im * valueIm + (column === port ? x.re : 0);
      im[offset + entry] = y.re * valueIm + y.im * valueRe + (column === port ? x.im : 0);
    }
  };
  for (let point = 0; point < frequencyHz.length; point++) {
    for (let port = 0; port < ports; port++) {
      const variables = variablesAt(point, port);
      fillRow(point, port, 0, waveMix(variables, referenceOhmAt(port), 1));
      fillRow(point, port, size, waveMix(variables, referenceOhmAt(port), -1));
    }
    if (!divideRight({ columns: ports, re, im }) || !re.every(Number.isFinite) || !im.every(Number.isFinite)) {
      const where = formatQuantity(frequencyHz[point], 'Hz');
      throw new InputError(`${source.file}: the network has no finite S-parameters at ${where}.`);
    }
    sRe.set(re.subarray(size), point * size);
    sIm.set(im.subarray(size), point * size);
  }
  return { sRe, sIm };
}

/** S, on the file's own references, from the Z, Y, H or G that `written` holds in S's place. */
export function immittanceToS(written: Touchstone): SParameters {
  const variables = Array.from({ length: written.ports }, (_, port) => immittanceVariables(written, port));
  return convert(
    written,
    (_, port) => variables[port],
    (port) => written.references.re[port],
  );
}

/** The same network against one real reference at every port. */
export function renormalise(source: Touchstone, referenceOhm: number): Network {
  const { ports, frequencyHz, references } = source;
  const variablesAt = (point: number, port: number): PortVariables => {
    const impedance = referenceAt(source, point, port);
    if (impedance.re > 0) return waveVariables(impedance, source.waves);
    const where = `port ${port + 1} at ${formatQuantity(frequencyHz[point], 'Hz')}`;
    throw new InputError(
      `${source.file}: the impedance of ${where} has no positive real part. Its mode is cut off and carries no power.`,
    );
  };
  let differs = false;
  for (let at = 0; at < references.re.length; at++) {
    differs ||= references.re[at] !== referenceOhm || references.im[at] !== 0;
  }
  const { sRe, sIm } = differs ? convert(source, variablesAt, () => referenceOhm) : source;
  return { ports, frequencyHz, sRe, sIm, referenceOhm };
}
