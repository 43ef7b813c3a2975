import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { inspectFile } from '../../../../controller/procedures/inspect/inspect.js';
import { compileProgram } from '../../../../controller/procedures/programs/compile.js';
import { loadProgram } from '../../../../controller/procedures/programs/load.js';
import { parseTrack } from '../../../../controller/procedures/programs/track.js';
import { ZENITH_MOUNTING } from '../../../../sim/scan/coordinates.js';
import { refusalOf } from '../../../support/refusal.js';
import { scratchFile } from '../../../support/scratch.js';

const horizons = (header, ...rows) =>
  `Target body name: Moon (301)\n${header}\n****\n$$SOE\n${rows.join('\n')}\n$$EOE\nNotes`;
const gpredict = (zone) => `Pass details for X (orbit 1)\nAOS: 2031/07/09 06:00:00 ${zone}\n-----
 Time                  Az      El   Alt  Vis\n-----
 2031/07/09 06:00:00  10,50  20,00   410  V\n 2031/07/09 06:01:00  11,00  25,00   411  E`;

it.each([
  ['Julian dates', 'time,az,el\n2463056.75,10.5,20\n2463056.75069444,11,25'],
  ['modified Julian dates', 'MJD;az;el\n63056,25;10,5;20\n63056,25069444;11;25'],
  ['spreadsheet dates', 'Time (UTC),az,el\n48038.25,10.5,20\n48038.25069444,11,25'],
  ['a date beside a time', 'Date Time(UTC) Az Alt\n2031-07-09 06:00:00 10.5 20\n2031-07-09 06:01:00 11 25'],
  ['a height beside the elevation', 'utc,alt,az,el\n2031-07-09 06:00,410,10.5,20\n2031-07-09 06:01,411,11,25'],
  ['Gpredict', gpredict('UTC')],
  [
    'STK as text',
    `Place-To-Sat\n   Time (UTCG)    Azimuth (deg)   Elevation (deg)\n-----  -----  -----\n9 Jul 2031 06:00:00.000  10.500  20.000
9 Jul 2031 06:01:00.000  11.000  25.000\n\nGlobal Statistics\n-----\nMin Elevation  9 Jul 2031 06:00:00.000  10.500  20.000\nMean Elevation  22.500`,
  ],
  [
    'STK as CSV',
    '"Time (UTCG)","Azimuth (deg)","Elevation (deg)"\n9 Jul 2031 06:00:00.000,10.5,20\n9 Jul 2031 06:01:00.000,11,25',
  ],
  [
    'Horizons as text',
    horizons(
      ' Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC  Azi____(a-app)___Elev    APmag',
      ' 2031-Jul-09 06:00 *m  23 02 11.10 -06 10 05.2   10.500000  20.000000  -11.201',
      '>..... Daylight Cut-off Requested .....<',
      ' 2031-Jul-09 06:01     23 02 13.31 -06 09 51.0   11.000000  25.000000  -11.200',
    ),
  ],
  [
    'Horizons as CSV',
    horizons(
      ' Date_________JDUT, , ,Azi_(r-app), Elev_(r-app),',
      '2463056.750000000,*,m, 10.5, 20.0,',
      '2463056.750694444, , , 11.0, 25.0,',
    ),
  ],
])('reads a track with %s', async (_, text) => {
  expect(await inspectFile(scratchFile('pass.txt', text))).toMatchObject({
    startsAt: '2031-07-09T06:00:00.000Z',
    points: [
      { timeS: 0, azimuthDeg: 10.5, elevationDeg: 20 },
      { timeS: 60, azimuthDeg: 11, elevationDeg: 25 },
    ],
  });
});

it('keeps seconds that only start late', () => {
  for (const text of ['t,az,el\n48038,0,90\n48039,0,80', 'time (s),az,el\n48038,0,90\n48038.01,0,80']) {
    expect(parseTrack(text, 'a')).toMatchObject({ startsAtMs: null, rows: [{ timeS: 48038 }, {}] });
  }
});

it.each([
  ['time,az,el\n48038.25,0,90\n48038.2507,0,80', /a:2: the times look like spreadsheet/],
  ['timeS,az,el\n2463056.75,0,90\n2463056.7507,0,80', /look like Julian/],
  ['t,az,alt\n0,0,410', /a:2: this altitude is no angle/],
  [gpredict('Local'), /local time/],
  ['Time (LCLG),Azimuth,Elevation\n9 Jul 2031 06:00:00.000,1,2', /no zone/],
  [horizons(' Date__(UT)__HR:MN  R.A._(ICRF)_DEC', ''), /a:2: .*quantity 4/],
  [horizons(' Date__(TT)__HR:MN  Azi_(a-app)_Elev', ''), /not in UT/],
])('refuses %j', (text, message) => {
  expect(refusalOf(() => parseTrack(text, 'a'))).toMatch(message);
});

describe('two-line elements', () => {
  const ISS = `ISS (ZARYA)
1 25544U 98067A   14020.93268519  .00009878  00000-0  18200-3 0  5082
2 25544  51.6498 109.4756 0003572  55.9686 274.8005 15.49815350868473`;
  const VANGUARD = `1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753
2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667`;
  const site = { latitudeDeg: 40.8939, longitudeDeg: -83.8917, heightM: 0 };
  const from = '2014-01-23T11:18:07Z';

  it("give the look angles in Skyfield's manual: 16° 16′ 32.6″ up at 350° 15′ 20.4″", async () => {
    const path = scratchFile('stations.txt', `${VANGUARD}\n${ISS}\n`);
    const { startsAt, points } = await inspectFile(path, { site: '40.8939,-83.8917', from, part: 'iss' });
    expect(Date.parse(startsAt)).toBe(Date.parse(from));
    expect(points[0].elevationDeg).toBeCloseTo(16 + 16 / 60 + 32.6 / 3600, 2);
    expect(points[0].azimuthDeg).toBeCloseTo(350 + 15 / 60 + 20.4 / 3600, 2);
    expect(points.at(-1).elevationDeg).toBeLessThan(0.1);
  });

  it('run as the next pass that enters the cone', () => {
    vi.setSystemTime(from);
    onTestFinished(() => void vi.useRealTimers());
    const { spec, source } = loadProgram(
      scratchFile('a.json', JSON.stringify({ kind: 'track', site, stepS: 2, csv: ISS })),
    );
    const program = compileProgram(
      spec,
      { mounting: ZENITH_MOUNTING, maxScanDeg: 60, band: { lowHz: 1, highHz: 2 } },
      source,
    );
    expect(program.startsAtMs).toBeGreaterThan(Date.parse(from) + 80 * 60_000);
    expect(program.omitted).toBeGreaterThan(100);
    expect(program.points[0].thetaDeg).toBeCloseTo(59.5, 0);
    expect(program.points[1].timeS - program.points[0].timeS).toBe(2);
  });

  it.each([
    [ISS, {}, /TLE\) needs a site/],
    [ISS.replace('51.6498', '51.6497'), { site, from }, /a:3: the checksum/],
    [ISS.replace(/ +/g, ' '), { site, from }, /a:2: .*69 columns/],
    [ISS, { site, from: '2015-01-01T00:00:00Z' }, /dated 2014-01-20.*newer TLE/],
    [ISS, { site: { ...site, latitudeDeg: 89 }, from }, /does not come into view/],
    [`${ISS}\n${VANGUARD}`, { site, from }, /several satellites/],
    ['t,az,el\n0,0,90', { site }, /site goes only with/],
  ])('are refused in case %#', (text, choice, message) => {
    expect(refusalOf(() => parseTrack(text, 'a', choice))).toMatch(message);
  });
});
