import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { loadDesign } from '../../../../controller/config/design/load.js';
import { tuningFor } from '../../../../sim/model/group.js';
import { sweep } from '../../../../sim/prediction/sweep.js';
import { scratchDir } from '../../../support/scratch.js';

export const range = (first, last, step) =>
  Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);
const sinDeg = (angleDeg) => Math.sin((angleDeg * Math.PI) / 180);

// A cell that can be solved by hand: every port in one series loop with 5 Ω of copper and 8 nH.
export const COPPER_OHM = 5;
const LOOP_H = 8e-9;
const AZIMUTH_TERMS = {
  quadrant: (phiDeg) => sinDeg(phiDeg) ** 2,
  'mirror-x': (phiDeg) => sinDeg(phiDeg + 90),
  'mirror-y': (phiDeg) => sinDeg(phiDeg),
  none: (phiDeg) => sinDeg(phiDeg + 30),
};
export const radiationOhm = (shape, { thetaDeg, phiDeg }) => 70 + 40 * sinDeg(thetaDeg) * AZIMUTH_TERMS[shape](phiDeg);

/** S_ij = δ_ij − 2√(R_i R_j) / (ΣR + Z), as rows of [re, im]. `seriesOhm` is in the loop but at no port. */
export function loopScattering(referencesOhm, seriesOhm, gigahertz) {
  const totalOhm = referencesOhm.reduce((a, b) => a + b) + COPPER_OHM + seriesOhm;
  const reactanceOhm = 2e9 * Math.PI * gigahertz * LOOP_H;
  return referencesOhm.map((left, i) =>
    referencesOhm.map((right, j) => {
      const factor = (2 * Math.sqrt(left * right)) / (totalOhm ** 2 + reactanceOhm ** 2);
      return [Number(i === j) - factor * totalOhm, factor * reactanceOhm];
    }),
  );
}

/** Touchstone 2, each port on a reference of its own. */
export function loopFile(ports, radiatingOhm, { gain = 1, gigahertz = range(36, 44, 1).map((n) => n / 20) } = {}) {
  const references = ports.map((port, index) => (port === 'floquet' ? radiatingOhm : 30 + 10 * index));
  const points = gigahertz.map((frequency) => {
    const rows = loopScattering(references, ports.includes('floquet') ? 0 : radiatingOhm, frequency);
    return `${frequency} ${rows
      .map((row) =>
        row
          .flat()
          .map((part) => gain * part)
          .join(' '),
      )
      .join('\n')}`;
  });
  const order = ports.length === 2 ? '[Two-Port Data Order] 12_21\n' : '';
  return `[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] ${ports.length}\n${order}[Number of Frequencies] ${points.length}
[Reference] ${references.join(' ')}\n[Network Data]\n${points.join('\n')}\n[End]\n`;
}

export function loopModel({
  ports = ['floquet', 'tips', 'feed'],
  symmetry = 'quadrant',
  shape = symmetry,
  thetaDeg = range(0, 30, 10),
  phiDeg = range(0, 90, 15),
  name = (theta, phi) => `theta${theta}_phi${phi}`,
  text = (each, theta, phi) => loopFile(each, radiationOhm(shape, { thetaDeg: theta, phiDeg: phi })),
  network = {},
} = {}) {
  const dir = scratchDir();
  for (const theta of thetaDeg) {
    for (const phi of phiDeg) {
      writeFileSync(join(dir, `${name(theta, phi)}.s${ports.length}p`), text(ports, theta, phi));
    }
  }
  const groups = ports
    .filter((port) => !['feed', 'floquet', 'matched'].includes(port))
    .map((port) => ({ name: port, diode: { ideal: { minF: '0.5pF', maxF: '8pF' }, resistanceOhm: 2 } }));
  const file = {
    band: '1.9GHz:2.1GHz',
    maxScanDeg: 30,
    pitchM: 0.05,
    network: { folder: '.', symmetry, ports, ...network },
    groups,
  };
  writeFileSync(join(dir, 'design.json'), JSON.stringify(file, null, 1));
  return { dir, ports, load: () => loadDesign(join(dir, 'design.json')) };
}

/** The model's sweep at one frequency, beside the loop's own solution. */
export function compare(design, shape, direction) {
  const [hz, tuning] = [2.013e9, tuningFor(design, { tips: 7 })];
  const reactanceOhm = 2 * Math.PI * hz * LOOP_H - 1 / (2 * Math.PI * hz * tuning.tips.capacitanceF);
  const resistanceOhm = radiationOhm(shape, direction) + COPPER_OHM + 2;
  const result = sweep(design, direction, tuning, [hz]);
  expect(result.resistanceOhm[0]).toBeCloseTo(resistanceOhm, 1);
  expect(result.reactanceOhm[0]).toBeCloseTo(reactanceOhm, 1);
  return { result, powerPerOhm: (4 * 50) / ((50 + resistanceOhm) ** 2 + reactanceOhm ** 2) };
}
