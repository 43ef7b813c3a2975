// A finite array of round wires over a ground plane in nec2c: free-space Green's functions and point matching, with
// no Floquet modes. It has no dielectric, so the cell must have a slab of air.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Complex, complex } from 'mathjs';
import { findTool } from '../../support/environment.js';
import type { LoadedCell } from './outside-cases.js';

export const NEC2C = findTool('nec2c');

/** Along one half cell. Every gap is two of them, so that the post can join the feed gap in its middle. */
export const SEGMENTS = 6;
const POST_SEGMENTS = 4;

const card = (name: string, ...fields: number[]) => [name, ...fields.map((n) => Number(n.toPrecision(7)))].join(' ');

/** The wires of `rows` rows of 2 · `rows` half cells, and each feed's place and segments. */
function structure({ pitchM, geometry, couplingF, layerF }: LoadedCell, rows: number) {
  const { heightM, dipole, layer } = geometry;
  const half = pitchM / 2;
  // Only x > 0 is written, and y > 0 too if the array is symmetric: nec2c mirrors the rest, and solves it faster.
  const mirrorsY = !layer || layer.offsetM === 0;
  const wires: string[] = [];
  const loads: string[] = [];
  const feeds: { x: number; y: number; segment: number; sense: number }[] = [];
  let segments = 0;
  const addWire = (count: number, from: number[], to: number[], radiusM: number) => {
    wires.push(card('GW', 0, count, ...from, ...to, radiusM));
    segments += count;
  };
  const addStrip = (x: number, y: number, z: number, widthM: number, capacitanceF: number) => {
    // A flat strip acts as a round wire whose radius is a quarter of its width.
    addWire(SEGMENTS, [x - half / 2, y, z], [x + half / 2, y, z], widthM / 4);
    for (const end of [segments - SEGMENTS + 1, segments])
      loads.push(card('LD', 0, 0, end, end, 0, 0, 2 * capacitanceF));
  };
  // The post's current fills the feed gap's footprint. This is that rectangle's geometric mean distance from itself.
  const postRadiusM = 0.2235 * (dipole.feedGapM + dipole.widthM);
  for (let row = mirrorsY ? rows / 2 : 0; row < rows; row++) {
    for (let column = 0; column < rows; column++) {
      const [x, y] = [(column + 0.5) * half, (row + 0.5 - rows / 2) * pitchM];
      feeds.push({ x, y, segment: segments + SEGMENTS / 2, sense: 1 });
      addStrip(x, y, heightM, dipole.widthM, couplingF);
      if (layer) addStrip(x, y + layer.offsetM, heightM - layer.depthM, layer.widthM, layerF);
      if (geometry.feed === 'post') addWire(POST_SEGMENTS, [x, y, 0], [x, y, heightM], postRadiusM);
    }
  }
  // nec2c numbers the image in y first, and then the images in x, whose wires run backward.
  if (mirrorsY) feeds.push(...feeds.map((feed) => ({ ...feed, y: -feed.y, segment: feed.segment + segments })));
  const written = mirrorsY ? 2 * segments : segments;
  feeds.push(...feeds.map((feed) => ({ ...feed, x: -feed.x, segment: feed.segment + written, sense: -1 })));
  return { cards: [...wires, card('GX', 0, mirrorsY ? 110 : 100), 'GE 1', 'GN 1', ...loads], feeds };
}

/**
 * The admittance of one half cell's feed in each direction. The array is driven with a cosine taper, which keeps its
 * edges quiet, and Y = Σ V* I / Σ |V|² then approaches the infinite array's as 1 / rows².
 */
export function necAdmittance(
  cell: LoadedCell,
  { rows, kernel }: { rows: number; kernel: 'extended' | 'thin' },
  frequencyHz: number,
  directions: { thetaDeg: number; phiDeg: number }[],
): Complex[] {
  const { cards, feeds } = structure(cell, rows);
  const wavenumber = (2 * Math.PI * frequencyHz) / 299_792_458;
  const taper = (at: number) => Math.cos((Math.PI * at) / (rows * cell.pitchM));
  const drives = directions.flatMap(({ thetaDeg, phiDeg }) => {
    const [theta, phi] = [thetaDeg, phiDeg].map((degrees) => (degrees * Math.PI) / 180);
    const sources = feeds.flatMap(({ x, y, segment, sense }) => {
      const phase = -wavenumber * Math.sin(theta) * (x * Math.cos(phi) + y * Math.sin(phi));
      const volts = sense * taper(x) * taper(y);
      return [segment, segment + 1].map((at) =>
        card('EX', 0, 0, at, 0, volts * Math.cos(phase), volts * Math.sin(phase)),
      );
    });
    return [...sources, 'XQ'];
  });
  const settings = [card('EK', kernel === 'extended' ? 0 : -1), 'PT -1', card('FR', 0, 1, 0, 0, frequencyHz / 1e6)];
  const deck = ['CE', ...cards, ...settings, ...drives, 'EN', ''];
  const cwd = mkdtempSync(join(tmpdir(), 'tcda-nec-'));
  try {
    writeFileSync(join(cwd, 'array.nec'), deck.join('\n'));
    execFileSync(NEC2C, ['-iarray.nec', '-oarray.out'], { cwd });
    const tables = readFileSync(join(cwd, 'array.out'), 'utf8').split('ANTENNA INPUT PARAMETERS').slice(1);
    return tables.map((table) => {
      let [power, voltsSquared] = [complex(0), 0];
      for (const row of table.split('\n').slice(3, 3 + 2 * feeds.length)) {
        const [, , voltsRe, voltsIm, amperesRe, amperesIm] = row.trim().split(/\s+/).map(Number);
        power = power.add(complex(voltsRe, -voltsIm).mul(complex(amperesRe, amperesIm)));
        voltsSquared += voltsRe ** 2 + voltsIm ** 2;
      }
      // Each of a feed's two segments has half of its voltage.
      return power.div(2 * voltsSquared);
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
