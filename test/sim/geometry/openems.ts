// The cell in openEMS, which steps Maxwell's equations in time on a mesh, between electric and magnetic walls.
//
// The magnetic walls y = 0 and y = pitch / 2 halve the dipole and the wire. The walls in x lie in tip gaps:
// - Two electric walls around one half cell give broadside. The post then lies in a plane of symmetry and carries no
//   current. The same holds for the odd mode, so neither of them tests it.
// - An electric and a magnetic wall around two half cells make a waveguide simulator. Its lowest mode is a pair of
//   plane waves in the E-plane, at sin θ = λ / (4 · pitch), whose vertical field drives the posts.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { acosh, type Complex, complex, mean } from 'mathjs';
import type { Geometry } from '../../../sim/model/geometry.js';
import { findTool } from '../../support/environment.js';
import { meshLines } from './fdtd-mesh.js';
import type { LoadedCell } from './outside-cases.js';

export const OPENEMS = findTool('openEMS');

export type Walls = 'broadside' | 'simulator';

const AIR_ABOVE_M = 24e-3;
const ABSORBER_CELLS = 8;
/** Following the fields for longer moves Γ by less than 0.005. */
const DURATION_S = 10e-9;
/** The simulator's pulse keeps clear of its cut-off, where it would ring. */
const PULSES = {
  broadside: { centreHz: 3e9, halfWidthHz: 2.5e9 },
  simulator: { centreHz: 4.6e9, halfWidthHz: 1.2e9 },
};

type Span = [number, number];

function box([x1, x2]: Span, [y1, y2]: Span, [z1, z2]: Span, priority = 1) {
  return `<Box Priority="${priority}"><P1 X="${x1}" Y="${y1}" Z="${z1}"/><P2 X="${x2}" Y="${y2}" Z="${z2}"/></Box>`;
}

function property(kind: string, attributes: string, boxes: string[], inside = '') {
  return `<${kind} ${attributes}><Primitives>${boxes.join('')}</Primitives>${inside}</${kind}>`;
}

const around = (centre: number, length: number): Span => [centre - length / 2, centre + length / 2];
const rising = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

/**
 * Our post is a current of fixed shape: even along the feed gap, and edge-singular across the dipole. No metal carries
 * just that, since sheets side by side in the gap would short the feed as a stub. So openEMS gets the one flat strip
 * with the same inductance and capacitance per length: four times as wide as that current's geometric mean distance.
 */
function postWidthM({ widthM, feedGapM }: Geometry['dipole']) {
  const shares = Array.from({ length: 400 }, (_, i) => (i + 0.5) / 400);
  // At a distance d beside a flat strip, its mean of ln(distance) is higher than on it by Re acosh((y + jd) / (w/2)).
  const rises = shares.flatMap((along) =>
    shares.map((across) => {
      const point = complex(Math.cos(Math.PI * across), (2 * along * feedGapM) / widthM);
      return 2 * (1 - along) * Math.abs(acosh(point).re);
    }),
  );
  return widthM * Math.exp(mean(rises));
}

function model({ pitchM, geometry, couplingF, layerF }: LoadedCell, walls: Walls, refinement: number) {
  const { heightM, slab, dipole, layer } = geometry;
  const half = pitchM / 2;
  if (layer && layer.offsetM !== half) throw new Error('The walls need the wire half-way between the dipoles.');
  const isSimulator = walls === 'simulator';
  const lengthM = isSimulator ? pitchM : half;
  const feeds = isSimulator ? [half / 2, 1.5 * half] : [half / 2];
  // No current crosses the magnetic wall, so the gaps there have no voltage and are left closed.
  const gapsOf = (gapM: number): Span[] => [
    [0, gapM / 2],
    [half - gapM / 2, Math.min(half + gapM / 2, lengthM)],
  ];
  const strips = [{ y: [0, dipole.widthM / 2] as Span, z: heightM, gapM: dipole.tipGapM, capacitanceF: couplingF }];
  if (layer) {
    const y: Span = [half - layer.widthM / 2, half];
    strips.push({ y, z: heightM - layer.depthM, gapM: layer.gapM, capacitanceF: layerF });
  }

  const inside = (values: number[], end: number) => values.filter((value) => value > 0 && value < end);
  const gapEnds = [...strips.flatMap(({ gapM }) => gapsOf(gapM)), ...feeds.map((x) => around(x, dipole.feedGapM))];
  const xEdges = inside([...gapEnds.flat(), ...feeds], lengthM);
  const acrossPost: Span = [0, (isSimulator && geometry.feed === 'post' ? postWidthM(dipole) : dipole.widthM) / 2];
  const yEdges = inside([...strips.flatMap(({ y }) => y), ...acrossPost], half);
  const zEdges = strips.map(({ z }) => z);
  const topM = heightM + slab.thicknessM;
  const x = meshLines(
    { planes: rising([0, ...xEdges, lengthM]), edges: xEdges, magnetic: [false, isSimulator] },
    refinement,
  );
  const y = meshLines({ planes: rising([0, ...yEdges, half]), edges: yEdges, magnetic: [true, true] }, refinement);
  const z = meshLines({ planes: rising([0, ...zEdges, topM, topM + AIR_ABOVE_M]), edges: zEdges }, refinement);
  const lastCellM = z.at(-1) - z.at(-2);
  for (let i = 0; i < ABSORBER_CELLS; i++) z.push(z.at(-1) + lastCellM);

  // Ends are moved onto the mesh lines that they stand for, so that rounding cannot leave a conductor a cell short.
  const onMesh = (lines: number[], [from, to]: Span): Span => {
    const within = lines.filter((line) => line > from - 1e-9 && line < to + 1e-9);
    return [within[0], within.at(-1)];
  };
  const sheet = (alongX: Span, alongY: Span, alongZ: Span) =>
    box(onMesh(x, alongX), onMesh(y, alongY), onMesh(z, alongZ));
  const metal = strips.flatMap((strip) => {
    const ends = [...gapsOf(strip.gapM).flat().slice(1), lengthM];
    const pieces: Span[] = [ends.slice(0, 2) as Span, ends.slice(2) as Span];
    return pieces.filter(([from, to]) => to > from).map((piece) => sheet(piece, strip.y, [strip.z, strip.z]));
  });
  const [{ y: acrossDipole }] = strips;
  if (geometry.feed === 'post') metal.push(...feeds.map((at) => sheet([at, at], acrossPost, [0, heightM])));
  const capacitors = strips.flatMap((strip, i) =>
    gapsOf(strip.gapM).map((gap, k) => {
      const shareF = ((strip.capacitanceF / 2) * strip.gapM) / (gap[1] - gap[0]);
      const attributes = `Name="diode${i}${k}" Direction="0" Caps="1" C="${shareF}"`;
      return property('LumpedElement', attributes, [sheet(gap, strip.y, [strip.z, strip.z])]);
    }),
  );

  // A field impressed on metal is an ideal voltage source: like a balun, it leaves the post's current unimpeded.
  const plane: Span = [heightM, heightM];
  const sources = feeds.map((at, i) => {
    const strength = isSimulator ? Math.cos((Math.PI * at) / (2 * lengthM)) : 1;
    const attributes = `Name="feed${i}" Type="1" Excite="${-strength},0,0"`;
    return property('Excitation', attributes, [sheet(around(at, dipole.feedGapM), acrossDipole, plane)]);
  });
  const gap = onMesh(x, around(feeds[0], dipole.feedGapM));
  const gapLines = x.filter((line) => line >= gap[0] && line <= gap[1]);
  const currents = gapLines.slice(1).map((line, i) => {
    const middle = (line + gapLines[i]) / 2;
    const loop = box([middle, middle], onMesh(y, acrossDipole), onMesh(z, plane));
    return property('ProbeBox', `Name="current${i}" Type="1" Weight="1" NormDir="0"`, [loop]);
  });
  const voltage = property('ProbeBox', 'Name="voltage" Type="0" Weight="-1"', [
    box(gap, [y[1], y[1]], onMesh(z, plane)),
  ]);

  const { centreHz, halfWidthHz } = PULSES[walls];
  const finest = (lines: number[]) => Math.min(...lines.slice(1).map((line, i) => line - lines[i]));
  const stepS = 0.99 / (299_792_458 * Math.hypot(...[x, y, z].map((lines) => 1 / finest(lines))));
  const dielectric = box([-1, 1], [-1, 1], [heightM, topM], 0);
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<openEMS>
<FDTD TimeStep="${stepS}" NumberOfTimesteps="${Math.ceil(DURATION_S / stepS)}" endCriteria="1e-30" OverSampling="8" f_max="${centreHz + halfWidthHz}">
<Excitation Type="0" f0="${centreHz}" fc="${halfWidthHz}"/>
<BoundaryCond xmin="PEC" xmax="${isSimulator ? 'PMC' : 'PEC'}" ymin="PMC" ymax="PMC" zmin="PEC" zmax="PML_${ABSORBER_CELLS}"/>
</FDTD>
<ContinuousStructure CoordSystem="0">
<RectilinearGrid DeltaUnit="1" CoordSystem="0"><XLines>${x}</XLines><YLines>${y}</YLines><ZLines>${z}</ZLines></RectilinearGrid>
<Properties>
${property('Material', 'Name="slab"', [dielectric], `<Property Epsilon="${slab.eps}"/>`)}
${[property('Metal', 'Name="copper"', metal), ...capacitors, ...sources, voltage, ...currents].join('\n')}
</Properties>
</ContinuousStructure>
</openEMS>`;
  return { xml, currentProbes: currents.length };
}

/** The Fourier transform of a probe's record. Its last half fades out, so that what still rings does not leak. */
function spectrum(path: string, frequencyHz: number[]) {
  const samples = readFileSync(path, 'utf8')
    .match(/^[^%\n].*/gm)
    .map((row) => row.trim().split(/\s+/).map(Number));
  return frequencyHz.map((hz) =>
    samples.reduce((sum, [timeS, value]) => {
      const fade = Math.sin(Math.PI * Math.max(0.5, Math.min(1, timeS / DURATION_S))) ** 2;
      return sum.add(complex({ r: 1, phi: -2 * Math.PI * hz * timeS }).mul(value * fade));
    }, complex(0)),
  );
}

/** The admittance of one half cell's feed, at each frequency. */
export function openEmsAdmittance(
  cell: LoadedCell,
  walls: Walls,
  refinement: number,
  frequencyHz: number[],
): Complex[] {
  const { xml, currentProbes } = model(cell, walls, refinement);
  const cwd = mkdtempSync(join(tmpdir(), 'tcda-openems-'));
  try {
    writeFileSync(join(cwd, 'cell.xml'), xml);
    execFileSync(OPENEMS, ['cell.xml', '--engine=multithreaded', '--numThreads=1'], { cwd, stdio: 'pipe' });
    const read = (probe: string) => spectrum(join(cwd, probe), frequencyHz);
    const currents = Array.from({ length: currentProbes }, (_, i) => read(`current${i}`));
    // The mean along the gap, and twice that for the half of the dipole behind the wall.
    return read('voltage').map((volts, k) =>
      currents
        .reduce((sum, amperes) => sum.add(amperes[k]), complex(0))
        .mul(2 / currentProbes)
        .div(volts),
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
