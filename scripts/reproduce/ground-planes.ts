// Section 7.2: a ground plane that moves, or is switched between two depths.
import { loadDesign } from '../../controller/config/design/load.js';
import type { ChartCurve } from '../../sim/formats/svg-chart.js';
import type { Design } from '../../sim/model/design.js';
import { parsePartChoice } from '../../sim/synthesis/part-choice.js';
import { threeAngles } from '../../sim/synthesis/scoring.js';
import { tune } from '../../sim/tuning/tune.js';
import type { Comparison, Section } from './comparison.js';
import { hPlane, levelCurve } from './curves.js';
import { ANY_HEIGHT_M, heightText, IDEAL_COUPLING, ratioOf, type Search, widest } from './searches.js';

const SWITCHED_HEIGHT_M = 0.061;
const SCAN_AXIS = { label: 'θ in the H-plane (°)', low: 0, high: 60 };

function worstInHPlane(design: Design, thetaDeg: number): number {
  return tune(design, hPlane(thetaDeg)).worstVswr;
}

function scanCurve(name: string, design: Design): ChartCurve {
  const x = Array.from({ length: 121 }, (_, step) => step / 2);
  return { name, x, y: x.map((thetaDeg) => worstInHPlane(design, thetaDeg)) };
}

/** The dissertation finds large mismatches at these two angles. */
function failures(name: string, design: Design): Comparison[] {
  return [50, 55].map((thetaDeg) => {
    const ours = worstInHPlane(design, thetaDeg);
    const contradicts = ours <= design.vswrLimit;
    return { name: `${name} at ${thetaDeg}°, H-plane`, published: 'large', ours, contradicts, unit: '' };
  });
}

export async function groundPlanes(): Promise<Section> {
  const search: Search = {
    ...{ layer: 'none', coupling: parsePartChoice(IDEAL_COUPLING, 'coupling'), maxScanDeg: 60 },
    ...{ maxHeightM: ANY_HEIGHT_M, firstRatio: 8, starts: 2 },
  };
  const movable = await widest('movable ground', { ...search, ground: 'movable' });
  const switched = await widest('switched ground', {
    ...search,
    ground: 'switched',
    directions: threeAngles(60),
    maxHeightM: SWITCHED_HEIGHT_M,
  });
  const deep = loadDesign('switched-ground');
  const scans = {
    'movable-ground': loadDesign('movable-ground'),
    'switched-ground': deep,
    'switched, 61 mm': switched,
  };
  return {
    title: 'Section 7.2: movable and switched ground planes',
    method:
      'The widest band with VSWR ≤ 2.5 and an ideal 0.3–5 pF coupling capacitor. The movable plane serves the whole ' +
      'cone; the switched one, broadside and both edges.',
    comparisons: [
      { name: `Movable, 60°, any height (${heightText(movable)})`, published: 8.3, ours: ratioOf(movable) },
      { name: 'Switched, 60°, at the published 61 mm', published: 8, ours: ratioOf(switched) },
      ...failures('Its VSWR', switched),
      ...failures('`switched-ground`', deep),
    ],
    after:
      "The lower plane's depth is not published, and our open screen is transparent. The 61 mm design fails nearer " +
      `broadside than published. The bundled \`switched-ground\` fails at the published angles, but is ${heightText(deep)} tall.`,
    plots: [
      {
        file: 'reproduction-ground-scan.svg',
        caption: 'Worst VSWR in the H-plane',
        chart: {
          x: SCAN_AXIS,
          y: { label: 'Worst VSWR', low: 1, high: 7 },
          curves: [
            ...Object.entries(scans).map(([name, design]) => scanCurve(name, design)),
            levelCurve('2.5', 2.5, SCAN_AXIS),
          ],
        },
      },
    ],
  };
}
