import { createRequire } from 'node:module';
import type * as Sgp4 from 'satellite.js';
import { quote } from '../../../sim/base/input-error.js';
import { suggestName } from '../../../sim/base/spelling.js';
import { type FileLine, forEachLine, refuse } from '../../../sim/formats/lines.js';
import { RADIANS_PER_DEGREE } from '../../../sim/scan/direction.js';
import { MAX_PROGRAM_POINTS, type SpecOf } from './schema.js';

/** Which pass of which satellite, and from where it is seen. */
export type PassChoice = Partial<Pick<SpecOf<'track'>, 'site' | 'satellite' | 'from' | 'stepS'>>;

export type LookAngles = Readonly<Record<'azimuthDeg' | 'elevationDeg', number>>;

export interface Pass extends FileLine {
  readonly startsAtMs: number;
  readonly points: readonly { readonly timeS: number; readonly angles: LookAngles }[];
  readonly notes: readonly string[];
}

interface ElementSet extends FileLine {
  readonly name: string;
  readonly number: string;
  readonly lines: readonly [string, string];
}

const DAY_MS = 86_400_000;
const SEARCH_DAYS = 7;
const SEARCH_STEP_MS = 10_000;
/** A satellite that does not set is followed for this long. */
const LONGEST_PASS_MS = DAY_MS;
/** A low orbit drifts from its elements by kilometres a day. Older ones draw a note, and then a refusal. */
const AGE_DAYS = { note: 7, most: 60 };

const FIRST_LINE = /^[ \t]*1 [ \dA-Z]{5}[A-Z ] .{8} [ \d]{5}\.\d{8} /m;
const SECOND_LINE =
  /^2 [ \dA-Z]{5} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{7} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{2}\.\d{8}/;

/** Loose enough to know a set whose spaces were lost, so that it is refused by name. */
export function isTle(text: string): boolean {
  return /^[ \t]*1 +[\dA-Z]{1,5}[UCS]? .{40,70}\s+2 +[\dA-Z]{1,5} .{40,70}$/m.test(text.slice(0, 65_536));
}

function parseElementSets(text: string, file: string): ElementSet[] {
  const sets: ElementSet[] = [];
  let [title, above, aboveLine] = ['', '', 0];
  forEachLine(text, (content, line) => {
    if (content === '') return;
    if (content.startsWith('2 ') && above.startsWith('1 ')) {
      const number = above.slice(2, 7).trim();
      const name = title === '' || /^2 .{60}/.test(title) ? number : title.replace(/^0 /, '');
      sets.push({ file, line: aboveLine, name, number, lines: [above, content] });
    }
    [title, above, aboveLine] = [above, content, line];
  });
  return sets;
}

/** The last digit of a line is the sum of the others, with 1 for each minus sign, modulo 10. */
function checkLines(set: ElementSet): void {
  set.lines.forEach((content, index) => {
    const place = { file: set.file, line: set.line + index };
    if (content.length < 68 || ![FIRST_LINE, SECOND_LINE][index].test(content)) {
      refuse(place, 'this TLE line does not have its 69 columns in place. Copy it again, with every space.');
    }
    const sum = [...content.slice(0, 68)].reduce((total, mark) => total + (mark === '-' ? 1 : Number(mark) || 0), 0);
    if (content.length > 68 && Number(content[68]) !== sum % 10)
      refuse(place, 'the checksum of this TLE line is wrong.');
    if (content.slice(2, 7).trim() !== set.number) refuse(place, 'the two TLE lines are of different satellites.');
  });
}

/** Every set of the satellite that has this name or catalogue number, or of the file's only satellite. */
function setsOf(sets: readonly ElementSet[], file: string, wanted?: string): ElementSet[] {
  const plain = (name: string): string => name.trim().toLowerCase().replace(/^0+/, '');
  const namesOf = ({ name, number }: ElementSet): string[] => [name, number, ...name.split(/[()]/)].map(plain);
  const found = wanted ? sets.filter((set) => namesOf(set).includes(plain(wanted))) : [...sets];
  if (found.length === 0) {
    const names = sets.map(({ name }) => name);
    refuse({ file, line: 1 }, `no satellite is called ${quote(wanted)}. ${suggestName(wanted ?? '', names)}`);
  }
  const other = found.find(({ number }) => number !== found[0].number);
  if (!other) return found;
  const both = `${quote(found[0].name)} and ${quote(other.name)}`;
  return refuse(other, `the file holds several satellites, such as ${both}. Name one, or give its number.`);
}

/** Two digits of the year, from 1957, and then the day of that year. */
function epochMs({ lines: [first] }: ElementSet): number {
  const year = Number(first.slice(18, 20));
  return Date.UTC(year + (year < 57 ? 2000 : 1900), 0) + (Number(first.slice(20, 32)) - 1) * DAY_MS;
}

/** SGP4, without refraction. The library is loaded here, so that no other command waits for it. */
function lookAnglesOf(set: ElementSet, site: NonNullable<PassChoice['site']>): (atMs: number) => LookAngles {
  const sgp4: typeof Sgp4 = createRequire(import.meta.url)('satellite.js');
  const orbit = sgp4.twoline2satrec(...set.lines);
  const observer = {
    latitude: site.latitudeDeg * RADIANS_PER_DEGREE,
    longitude: site.longitudeDeg * RADIANS_PER_DEGREE,
    height: site.heightM / 1000,
  };
  return (atMs) => {
    const date = new Date(atMs);
    const position = sgp4.propagate(orbit, date)?.position;
    if (!position || !Number.isFinite(position.x)) {
      refuse(set, `these elements give no orbit at ${date.toISOString()}; the satellite may have decayed.`);
    }
    const { azimuth, elevation } = sgp4.ecfToLookAngles(observer, sgp4.eciToEcf(position, sgp4.gstime(date)));
    return { azimuthDeg: (azimuth / RADIANS_PER_DEGREE) % 360, elevationDeg: elevation / RADIANS_PER_DEGREE };
  };
}

/**
 * The first pass, under way or to come, in which the satellite is within reach, from horizon to horizon.
 * @param reaches Whether the array can point there.
 */
export function nextPass(
  text: string,
  file: string,
  { site, satellite, from, stepS = 1 }: PassChoice,
  reaches: (angles: LookAngles) => boolean = () => true,
): Pass {
  if (!site) {
    refuse(
      { file, line: 1 },
      'a two-line element set (TLE) needs a site. Name the file in a track program with ' +
        '"site: { latitudeDeg: 48.1, longitudeDeg: 11.6 }", or give "tcda inspect" --site 48.1,11.6.',
    );
  }
  const fromMs = from === undefined ? Math.ceil(Date.now() / 1000) * 1000 : Date.parse(from);
  const ageDays = (each: ElementSet): number => Math.abs(fromMs - epochMs(each)) / DAY_MS;
  const set = setsOf(parseElementSets(text, file), file, satellite).reduce((a, b) => (ageDays(b) < ageDays(a) ? b : a));
  checkLines(set);
  const age = `elements of ${quote(set.name)} are dated ${new Date(epochMs(set)).toISOString().slice(0, 10)}`;
  const apart = `${age}, ${Math.round(ageDays(set))} days from the time asked for`;
  if (ageDays(set) > AGE_DAYS.most) refuse(set, `the ${apart}, and the limit is ${AGE_DAYS.most}. Fetch a newer TLE.`);

  const lookAt = lookAnglesOf(set, site);
  const isUp = (atMs: number): boolean => lookAt(atMs).elevationDeg >= 0;
  let seenMs = fromMs;
  for (; !(isUp(seenMs) && reaches(lookAt(seenMs))); seenMs += SEARCH_STEP_MS) {
    if (seenMs < fromMs + SEARCH_DAYS * DAY_MS) continue;
    refuse(
      set,
      `${quote(set.name)} does not come into view from this site within ${SEARCH_DAYS} days.`,
      'out_of_range',
    );
  }
  let startsAtMs = seenMs;
  while (startsAtMs > Math.max(fromMs, seenMs - LONGEST_PASS_MS / 2) && isUp(startsAtMs - 1000)) startsAtMs -= 1000;
  const points: Pass['points'][number][] = [];
  const notes = [ageDays(set) > AGE_DAYS.note ? `The ${apart}, so a low orbit may be off by degrees.` : `The ${age}.`];
  for (let timeS = 0; ; timeS = points.length * stepS) {
    const angles = lookAt(startsAtMs + 1000 * timeS);
    if (angles.elevationDeg < 0) break;
    if (1000 * timeS >= LONGEST_PASS_MS || points.length === MAX_PROGRAM_POINTS) {
      notes.push(`The satellite is still up after ${Math.round(timeS)} s, where the track ends.`);
      break;
    }
    points.push({ timeS, angles });
  }
  return { file, line: set.line, startsAtMs, points, notes };
}
