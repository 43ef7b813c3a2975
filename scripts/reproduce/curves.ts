import type { ChartAxis, ChartCurve } from '../../sim/formats/svg-chart.js';
import type { Design } from '../../sim/model/design.js';
import { tuningFor } from '../../sim/model/group.js';
import { type Sweep, sweep } from '../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { tune } from '../../sim/tuning/tune.js';

export const FREQUENCY_AXIS: ChartAxis = { label: 'Frequency (GHz)', low: 0.5, high: 5.5 };
const PLOTTED_HZ = frequencyGrid({ lowHz: 0.5e9, highHz: 5.5e9 }, 251);

export const ePlane = (thetaDeg: number): Direction => ({ thetaDeg, phiDeg: 0 });
export const hPlane = (thetaDeg: number): Direction => ({ thetaDeg, phiDeg: 90 });

export function vswrAxis(high: number): ChartAxis {
  return { label: 'VSWR', low: 1, high };
}

/** With the design tuned for that direction over its own band. */
export function sweepAt(design: Design, direction: Direction, frequencyHz: ArrayLike<number>): Sweep {
  return sweep(design, direction, tuningFor(design, tune(design, direction).bias), frequencyHz);
}

export function frequencyCurve(name: string, values: (frequencyHz: Float64Array) => ArrayLike<number>): ChartCurve {
  return { name, x: PLOTTED_HZ.map((hz) => hz / 1e9), y: values(PLOTTED_HZ) };
}

function vswrCurve(name: string, design: Design, direction: Direction): ChartCurve {
  return frequencyCurve(name, (frequencyHz) => sweepAt(design, direction, frequencyHz).vswr);
}

export function levelCurve(name: string, level: number, { low, high }: ChartAxis = FREQUENCY_AXIS): ChartCurve {
  return { name, x: [low, high], y: [level, level], style: 'dotted', colour: '#3a4352' };
}

/** Broadside and the edge of the cone in three planes, with the design's limit. */
export function edgeCurves(design: Design, limit: number = design.vswrLimit): ChartCurve[] {
  const { maxScanDeg } = design;
  return [
    vswrCurve('broadside', design, ePlane(0)),
    vswrCurve(`${maxScanDeg}° E-plane`, design, ePlane(maxScanDeg)),
    vswrCurve(`${maxScanDeg}° H-plane`, design, hPlane(maxScanDeg)),
    vswrCurve(`${maxScanDeg}° diagonal`, design, { thetaDeg: maxScanDeg, phiDeg: 45 }),
    levelCurve(String(limit), limit),
  ];
}
