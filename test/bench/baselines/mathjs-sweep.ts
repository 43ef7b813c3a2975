// The one-layer circuit in mathjs complex numbers. Real quantities stay plain numbers, as anyone would write it.
import { abs, add, complex, divide, multiply, subtract } from 'mathjs';

const RADIANS = Math.PI / 180;
const j = (value) => complex(0, value);
const power = (value) => abs(value) ** 2;

function seriesRlc({ resistanceOhm, inductanceH, capacitanceF }, wireH, omega) {
  return complex(resistanceOhm, omega * (inductanceH + wireH) - 1 / (omega * capacitanceF));
}

/** One mode's impedance matrix, and the free-space volts for each volt at the dipoles. */
function solveMode(circuit, isTm, cosAir, radiansPerDeg) {
  const { cellOhm, superstrateEps: eps, layer } = circuit;
  const cosSlab = Math.sqrt(1 - (1 - cosAir ** 2) / eps);
  const cosSubstrate = isTm && circuit.substrateMode === 'tem' ? 1 : cosAir;
  const ohm = (cos) => (isTm ? cellOhm * cos : cellOhm / cos);
  const [freeOhm, slabOhm, lineOhm] = [ohm(cosAir), ohm(cosSlab) / Math.sqrt(eps), ohm(cosSubstrate)];
  const slab = circuit.superstrateDeg * cosSlab * radiansPerDeg;
  const ground = circuit.substrateDeg * cosSubstrate * radiansPerDeg;
  const depth = layer.depthDeg * cosSubstrate * radiansPerDeg;
  const volts = complex(Math.cos(slab), (slabOhm / freeOhm) * Math.sin(slab));
  const upSiemens = divide(complex(Math.cos(slab) / freeOhm, Math.sin(slab) / slabOhm), volts);
  const up = (length) => add(Math.cos(length), multiply(upSiemens, j(lineOhm * Math.sin(length))));
  const wronskian = up(ground);
  const z12 = divide(j(lineOhm * Math.sin(ground - depth)), wronskian);
  return { z11: divide(j(lineOhm * Math.sin(ground)), wronskian), z12, z22: multiply(z12, up(depth)), volts, freeOhm };
}

export function mathjsSweep(circuit, { thetaDeg, phiDeg }, tuning, frequencyHz) {
  const { balun, feedOhm } = circuit;
  const [cosAir, cos, sin] = [Math.cos(thetaDeg * RADIANS), Math.cos(phiDeg * RADIANS), Math.sin(phiDeg * RADIANS)];
  return Array.from(frequencyHz, (hz: number) => {
    const [omega, radiansPerDeg] = [2 * Math.PI * hz, (RADIANS * hz) / circuit.referenceHz];
    const [tm, te] = [true, false].map((isTm) => solveMode(circuit, isTm, cosAir, radiansPerDeg));
    const [z11, z12, z22] = ['z11', 'z12', 'z22'].map((z) => add(multiply(tm[z], cos ** 2), multiply(te[z], sin ** 2)));
    const induced = divide(z12, add(z22, seriesRlc(tuning.layer, circuit.layer.wireH, omega)));
    const load = add(subtract(z11, multiply(z12, induced)), seriesRlc(tuning.coupling, circuit.dipoleH, omega));
    const shorted = j(balun.shortOhm * Math.tan(balun.shortDeg * radiansPerDeg));
    const divider = divide(shorted, add(shorted, load));
    const impedance = add(multiply(load, divider), j(-balun.openOhm / Math.tan(balun.openDeg * radiansPerDeg)));
    const gamma = divide(subtract(impedance, feedOhm), add(impedance, feedOhm));
    const current = divide(multiply(divider, 2 * Math.sqrt(feedOhm)), add(impedance, feedOhm));
    const radiate = (mode, share) =>
      multiply(divide(subtract(mode.z11, multiply(mode.z12, induced)), mode.volts), multiply(current, share));
    const [tmVolts, teVolts] = [radiate(tm, cos), radiate(te, sin)];
    const co = add(multiply(tmVolts, cos / cosAir), multiply(teVolts, sin));
    const cross = subtract(multiply(tmVolts, sin / cosAir), multiply(teVolts, cos));
    const size = abs(gamma);
    const efficiency = power(tmVolts) / tm.freeOhm + power(teVolts) / te.freeOhm;
    return { impedance, vswr: (1 + size) / (1 - size), efficiency, crossPol: power(cross) / power(co) };
  });
}
