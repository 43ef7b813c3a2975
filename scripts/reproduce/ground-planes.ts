// Section 7.2: a ground plane that moves, or is switched between two depths.
import { loadDesign } from '../../controller/config/design/load.js';
import { circuitOf } from '../../sim/cell/parts.js';
import type { ChartCurve } from '../../sim/formats/svg-chart.js';
import type { Design } from '../../sim/model/design.js';
import { parsePartChoice } from '../../sim/synthesis/part-choice.js';
import { threeAngles } from '../../sim/synthesis/scoring.js';
import { tune } from '../../sim/tuning/tune.js';
import { markdownTable, type Section } from './comparison.js';
import { FREQUENCY_AXIS, hPlane, levelCurve, vswrAxis, vswrCurve } from './curves.js';
import { ANY_HEIGHT_M, heightText, IDEAL_COUPLING, ratioOf, type Search, widest } from './searches.js';

const SWITCHED_HEIGHT_M = 0.061;
const LISTED_DEG = [0, 30, 45, 50, 55, 60];
const SCAN_AXIS = { label: 'θ in the H-plane (°)', low: 0, high: 60 };

function worstInHPlane(design: Design, thetaDeg: number): number {
  return tune(design, hPlane(thetaDeg)).worstVswr;
}

function scanCurve(name: string, design: Design): ChartCurve {
  const x = Array.from({ length: 121 }, (_, step) => step / 2);
  return { name, x, y: x.map((thetaDeg) => worstInHPlane(design, thetaDeg)) };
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
    '`movable-ground`': loadDesign('movable-ground'),
    '`switched-ground`': deep,
    'switched, from the search above': switched,
  };
  const rows = Object.entries(scans).map(([name, design]) => [
    name,
    `${circuitOf(design).substrateDeg.toFixed(0)}°`,
    ...LISTED_DEG.map((thetaDeg) => worstInHPlane(design, thetaDeg).toFixed(2)),
  ]);
  return {
    title: 'Section 7.2: movable and switched ground planes',
    method:
      'The widest band with VSWR ≤ 2.5, with an ideal coupling capacitor of 0.3–5 pF. The movable plane serves the whole ' +
      'cone, at any height. The switched one serves broadside and 60° in both planes, at the published 2.4 in (61 mm).',
    comparisons: [
      {
        name: 'Movable ground plane, 60°',
        published: 8.3,
        ours: ratioOf(movable),
        note: `${heightText(movable)} tall`,
      },
      {
        name: 'Switched ground plane, 0° and 60°',
        published: 8,
        ours: ratioOf(switched),
        note: `${heightText(switched)} tall`,
      },
    ],
    after: [
      'The dissertation finds that the switched array fails at 50–55° in the H-plane: the screen is too near, and the ' +
        'lower ground plane is half a wave away inside the band. Ours fails too, at angles that depend on the depth of ' +
        'that lower plane, which is not published. `switched-ground` puts it at twice the depth of Table 5.2, as the text ' +
        'suggests for 60°, and fails at the published angles. At 61 mm it is shallower, and the failure lies nearer ' +
        'broadside. Our open screen is transparent; the dissertation notes that a real one makes the substrate look deeper.',
      'Worst VSWR over the band in the H-plane, in the best state at each angle:',
      markdownTable(['Design', 'Greatest depth', ...LISTED_DEG.map((thetaDeg) => `${thetaDeg}°`)], rows),
    ].join('\n\n'),
    plots: [
      {
        file: 'reproduction-ground-scan.svg',
        caption: 'Worst VSWR against scan angle in the H-plane',
        chart: {
          x: SCAN_AXIS,
          y: { label: 'Worst VSWR', low: 1, high: 7 },
          curves: [
            ...Object.entries(scans).map(([name, design]) => scanCurve(name.replaceAll('`', ''), design)),
            levelCurve('2.5', 2.5, SCAN_AXIS),
          ],
        },
      },
      {
        file: 'reproduction-switched.svg',
        caption: '`switched-ground` in the H-plane, in the best state at each angle',
        chart: {
          x: FREQUENCY_AXIS,
          y: vswrAxis(7),
          curves: [
            ...[0, 50, 55, 60].map((thetaDeg) => vswrCurve(`${thetaDeg}°`, deep, hPlane(thetaDeg))),
            levelCurve('2.5', 2.5),
          ],
        },
      },
    ],
  };
}
