import type { LineChart } from '../../sim/formats/svg-chart.js';
import type { Design } from '../../sim/model/design.js';
import type { Bias } from '../../sim/model/tuning-state.js';
import { scorers } from '../../sim/prediction/score.js';
import type { Direction } from '../../sim/scan/direction.js';
import { solveBias } from '../../sim/tuning/tune.js';
import { levelCurve, vswrAxis } from '../reproduce/curves.js';

const THETA_STEP_DEG = 2;
/** The cell's symmetry repeats this quadrant. */
const PHIS_DEG = [0, 15, 30, 45, 60, 75, 90];

/** The worst VSWR over the band and over φ, against θ: with the bias left at broadside's, and retuned. */
export function retuningChart(design: Design): LineChart {
  const scorerAt = scorers(design, design.band);
  const x = Array.from({ length: design.maxScanDeg / THETA_STEP_DEG + 1 }, (_, i) => i * THETA_STEP_DEG);
  const worstVswr = (biasAt: (direction: Direction) => Bias): number[] =>
    x.map((thetaDeg) => {
      const directions = PHIS_DEG.map((phiDeg) => ({ thetaDeg, phiDeg }));
      return Math.max(...directions.map((direction) => scorerAt(direction)(biasAt(direction)).worstVswr));
    });
  const retuned = (direction: Direction): Bias => solveBias(design, direction, design.band);
  const broadside = retuned({ thetaDeg: 0, phiDeg: 0 });
  const frozen = worstVswr(() => broadside);
  const angleAxis = { label: 'Scan angle θ (°), in the worst plane', low: 0, high: design.maxScanDeg };
  return {
    x: angleAxis,
    y: { ...vswrAxis(Math.ceil(Math.max(...frozen))), label: 'Worst VSWR in the band' },
    curves: [
      { name: 'bias frozen at broadside', x, y: frozen, style: 'dashed', colour: '#d55e00' },
      { name: 'retuned', x, y: worstVswr(retuned), colour: '#0072b2' },
      levelCurve(`limit ${design.vswrLimit}`, design.vswrLimit, angleAxis),
    ],
  };
}
