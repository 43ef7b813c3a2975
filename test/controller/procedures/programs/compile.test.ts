import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compileProgram } from '../../../../controller/procedures/programs/compile.js';
import { loadProgram } from '../../../../controller/procedures/programs/load.js';
import { programSchema } from '../../../../controller/procedures/programs/schema.js';
import { ZENITH_MOUNTING } from '../../../../sim/scan/coordinates.js';
import { fuzzReader, refusalOf } from '../../../support/refusal.js';
import { scratchFile } from '../../../support/scratch.js';

const limits = { mounting: ZENITH_MOUNTING, maxScanDeg: 70, band: { lowHz: 1e9, highHz: 5e9 } };
const compile = (input) => compileProgram(programSchema.parse(input), limits);
const track = (csv, more = {}) => compile({ kind: 'track', csv, ...more });
const anglesOf = ({ points }) => points.map(({ thetaDeg, phiDeg }) => `${thetaDeg}/${phiDeg}`).join(' ');
const rowsOf = ({ points }) =>
  points.map(({ timeS, thetaDeg, phiDeg }) => [timeS, thetaDeg, phiDeg].map((value) => Number(value.toFixed(4))));

function compileFile(path) {
  const { spec, source } = loadProgram(path);
  return compileProgram(spec, limits, source);
}

describe('patterns', () => {
  const raster = {
    kind: 'raster',
    thetaDeg: { from: 10, to: 35, step: 10 },
    phiDeg: { from: 90, to: 0, step: 90 },
    dwellS: '250ms',
  };

  it('runs a raster back and forth, or along the other axis', () => {
    expect(anglesOf(compile(raster))).toBe('10/90 20/90 30/90 30/0 20/0 10/0');
    expect(anglesOf(compile({ ...raster, along: 'phiDeg', serpentine: false }))).toBe(
      '10/90 10/0 20/90 20/0 30/90 30/0',
    );
  });

  it('times every point from the start, over repeats', () => {
    const { points, durationS } = compile({ ...raster, repeat: 2 });
    expect([points.length, points[7], durationS]).toEqual([12, { timeS: 1.75, thetaDeg: 20, phiDeg: 90 }, 3]);
  });

  it('reaches the edge of the cone in tenths, through broadside', () => {
    const { points } = compile({ ...raster, thetaDeg: { from: -70, to: 70, step: 0.1 }, phiDeg: 0 });
    expect([points.length, anglesOf({ points: [points[0], points[1400]] })]).toEqual([1401, '70/180 70/0']);
  });

  it('omits the corners of a u/v square only when told to', () => {
    const side = { from: -0.8, to: 0.8, step: 0.8 };
    const square = { kind: 'raster', u: side, v: side, dwellS: 1 };
    expect(refusalOf(() => compile(square)).split('\n')).toHaveLength(4);
    expect(compile({ ...square, outsideCone: 'omit' })).toMatchObject({ omitted: 4, durationS: 5 });
  });

  it('circles a centre', () => {
    const conical = { kind: 'conical', radiusDeg: 10, points: 4, dwellS: 1 };
    expect(anglesOf(compile(conical))).toBe('10/0 10/90 10/180 10/270');
    expect(anglesOf(compile({ ...conical, points: 2, centre: { azimuthDeg: 90, elevationDeg: 50 } }))).toBe(
      '50/0 30/0',
    );
  });

  it('spirals from the centre to the rim', () => {
    const rows = rowsOf(compile({ kind: 'spiral', radiusDeg: 70, turns: 2.5, points: 5, dwellS: 1 }));
    expect([rows[0], rows[1], rows[4]]).toEqual([
      [0, 0, 0],
      [1, 35, 90],
      [4, 70, 180],
    ]);
  });

  it.each([
    [{ ...raster, thetaDeg: { from: 60, to: 80, step: 20 }, phiDeg: 0 }, /point 2: θ = 80°/],
    [{ ...raster, thetaDeg: { from: 0, to: 70, step: 1e-12 } }, /the limit is 100000/],
    [{ ...raster, repeat: 100000 }, /600000 points/],
    [{ ...raster, dwellS: 1e6 }, /70 days/],
    [{ ...raster, u: 0 }, /one pair of axes/],
    [{ ...raster, along: 'u' }, /along must be thetaDeg or phiDeg/],
    [{ ...raster, band: '4GHz:6GHz' }, /not inside the design's/],
    [{ ...raster, thetaDeg: 80, outsideCone: 'omit' }, /every later point is outside/],
    [{ kind: 'conical', centre: { thetaDeg: 65, phiDeg: 0 }, radiusDeg: 10, points: 2, dwellS: 1 }, /point 1: θ = 75°/],
  ])('refuses case %#', (input, message) => {
    expect(refusalOf(() => compile(input))).toMatch(message);
  });
});

describe('tracks', () => {
  it.each([
    'timeS,thetaDeg,phiDeg\n0,30,0\n1.5,30,90',
    '\ufeffPass 7\r\n\r\nφ (°);θ (°);Time [ms];Note\r\n0;30;0;rise\r\n450;30,0;1500\r\n',
    't,u,v\n0,0.5,0\n1500ms,0,0.5',
    'Time\tAZ\tEL\ns\tdeg\tdeg\n0\t90\t60\n1,5\t0\t60',
    'time_s theta_rad phi_rad\n0 0.5235988 0\n1.5 0.5235988 1.5707963',
  ])('reads %j', (csv) => {
    expect(rowsOf(track(csv))).toEqual([
      [0, 30, 0],
      [1.5, 30, 90],
    ]);
  });

  it('reads UTC in each of its forms', () => {
    const startsAtMs = Math.ceil(Date.now() / 1000) * 1000 + 60_000;
    const iso = (ms) => new Date(startsAtMs + ms).toISOString();
    for (const [header, first, second] of [
      ['time', iso(0), iso(7_201_500).replace('Z', '+02:00')],
      ['Time (UTC)', iso(0).slice(0, 19).replace('T', ' '), iso(1500).slice(0, -1)],
      ['timestamp', startsAtMs / 1000, startsAtMs / 1000 + 1.5],
    ]) {
      expect(track(`${header},az,el\n${first},0,90\n${second},0,80`)).toMatchObject({ startsAtMs, durationS: 1.5 });
    }
  });

  it('keeps the times of a pass whose low ends are omitted', () => {
    const program = track('t,az,el\n0,90,5\n10,90,30\n20,90,5', { outsideCone: 'omit', dwellS: 2 });
    expect(program).toMatchObject({ points: [{ timeS: 10, thetaDeg: 60 }], omitted: 2, durationS: 12 });
  });

  it.each([
    ['0,10,0\n1,20,0', /csv:1: found no header/],
    ['theta,phi\n10,0', /one column for time/],
    ['t,theta,phi,az,el\n0,0,0,0,90', /given twice/],
    ['t,theta,phi\n1,0,0\n\n1,5,0', /csv:4: times must rise.*line 2/],
    ['t,theta,phi\n-1,0,0', /negative/],
    ['t,theta,phi\n0,0,0\n1,,0', /csv:3: "theta" must be a number/],
    ['t,theta,phi\n0,0,0\n1,71,0\n2,72,0', /csv:3: θ = 71°.*\ncsv:4: θ = 72°/],
    ['t,theta,phi\n01/02/2030 10:00,0,0', /ambiguous/],
    ['t,theta,phi\n2030-02-01 10:00:00,0,0', /no zone/],
    ['t,theta,phi\n2030-02-30T10:00:00Z,0,0', /no such time/],
    ['t,theta,phi\n2020-02-01T10:00:00Z,0,0', /ended at 2020-02-01/],
  ])('refuses %j', (csv, message) => {
    expect(refusalOf(() => track(csv))).toMatch(message);
  });

  it('gives points inside the cone or a refusal when damaged', () => {
    fuzzReader('t,az,el\n0,10,30\n1.5,20,40\n3,30,50\n', ['"', ';', ':', 'e999'], 'csv', (csv) => {
      expect(track(csv).points.every(({ timeS, thetaDeg }) => timeS >= 0 && thetaDeg <= 70)).toBe(true);
    });
  });
});

describe('program files', () => {
  it('find a track beside them, which the API schema cannot', () => {
    const path = scratchFile('pass.yaml', 'kind: Track\nfile: pass.csv\natEnd: park');
    writeFileSync(join(dirname(path), 'pass.csv'), Buffer.from('t;u;v\r\n0;0,5;0', 'utf16le'));
    expect(compileFile(path)).toMatchObject({ name: 'pass', atEnd: 'park', points: [{ thetaDeg: 30 }] });
    expect(programSchema.safeParse({ kind: 'track', csv: '', file: path }).success).toBe(false);
  });

  it('may be a bare track, or hold one', () => {
    const rows = ['t,u,v', '0,0.5,0'];
    expect(anglesOf(compileFile(scratchFile('a.txt', rows.join('\n'))))).toBe('30/0');
    const holding = compileFile(scratchFile('a.yaml', ['kind: track\natEnd: park\ncsv: |', ...rows].join('\n  ')));
    expect([anglesOf(holding), holding.atEnd]).toEqual(['30/0', 'park']);
  });

  it('are refused with the line', () => {
    const path = scratchFile('a.yaml', 'kind: raster\ndwellS: 1\nphiDeg: 0\nthetaDeg: { from: 0, to: 10, stpe: 0 }');
    expect(refusalOf(() => compileFile(path))).toBe(`${path}:4: unknown key "stpe". Did you mean "step"?`);
  });
});
