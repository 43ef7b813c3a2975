// The reports of orbit programs, as plain tables. Every line keeps its number, for messages.
import { type FileLine, refuse } from '../../../sim/formats/lines.js';

const HORIZONS_START = /^[ \t"]*\$\$SOE/m;
const HORIZONS_ANGLES = /Azi\S*?Elev/;
const NUMBER = /^[+-]?\d*\.?\d+$/;
/** The titles of STK's sections, and the statistics under each. */
const STK_REMARK =
  /^[ \t"]*(?:(?:Min|Max|Mean|Total) [A-Z].*|\w*[ ]?Statistics\b.*|[A-Za-z]\S*-To-.*|[A-Za-z].* AER reported .*)$/gm;

export function isHorizonsTable(text: string): boolean {
  return HORIZONS_START.test(text);
}

/** A row's azimuth and elevation. Other quantities may take several words each, so they are found under their title. */
function horizonsAngles(row: string, header: string): string[] {
  if (header.includes(',')) {
    const [names, cells] = [header.split(','), row.split(',')];
    return [/^\s*Azi/, /^\s*Elev/].map((name) => cells[names.findIndex((each) => name.test(each))] ?? '');
  }
  const { 0: title = '', index = 0 } = HORIZONS_ANGLES.exec(header) ?? {};
  const numbers = [...row.matchAll(/\S+/g)].filter(([word]) => NUMBER.test(word));
  const titlesBefore = header.slice(0, index).trim().split(/\s+/);
  if (titlesBefore.every((name) => name.startsWith('Date'))) {
    return numbers.slice(titlesBefore.filter((name) => name.includes('JD')).length).map(([word]) => word);
  }
  return numbers
    .filter((word) => word.index + word[0].length > index && word.index < index + title.length)
    .map(([word]) => word);
}

function horizonsTable(text: string, file: string): string {
  const lines = text.split('\n');
  const start = lines.findIndex((line) => HORIZONS_START.test(line));
  const end = lines.findIndex((line) => line.includes('$$EOE'));
  const headerAt = lines.findLastIndex((line, index) => index < start && line.includes('Date_'));
  const header = lines[headerAt] ?? '';
  const place: FileLine = { file, line: (headerAt < 0 ? start : headerAt) + 1 };
  if (!/Azi.*Elev/.test(header.slice(0, 4096))) {
    refuse(place, 'this Horizons table has no azimuth and elevation. Ask for an observer table with quantity 4.');
  }
  if (end < start) refuse({ file, line: lines.length }, 'the Horizons table has no $$EOE; the file may be cut off.');
  if (/Date_+(\(|JD)(TT|TDB)/.test(header)) refuse(place, 'the times are not in UT. Ask Horizons for UT.');
  const isJulian = /^\s*Date_+JD/.test(header);
  const zone = header.includes('ZONE') ? /UT ?([+-]\d\d:\d\d)/.exec(lines.slice(0, start).join('\n'))?.[1] : 'Z';
  if (!zone) refuse(place, 'the times are in a zone that the file does not name. Ask Horizons for UT.');
  const rows = lines.slice(0, end).map((row, index) => {
    if (index === start) return `${isJulian ? 'JD' : 'time'};azimuth;elevation`;
    // Horizons marks the rows that it leaves out, such as those below the horizon, with ">… Cut-off Requested …<".
    if (index < start || /^\s*(>|$)/.test(row)) return '';
    const time = /^\s*([^\s,]+(?: \d\d:[\d:.]+)?)/.exec(row)?.[1] ?? '';
    const [azimuth = '', elevation = ''] = horizonsAngles(row, header);
    return `${time}${isJulian ? '' : zone};${azimuth};${elevation}`;
  });
  return rows.join('\n');
}

/** The table in a report from JPL Horizons, STK or Gpredict, and its time zone; any other text as it is. */
export function tableInReport(text: string, file: string): { table: string; zone?: string } {
  if (isHorizonsTable(text)) return { table: horizonsTable(text, file) };
  const head = text.slice(0, 65_536);
  const place = { file, line: 1 };
  if (/^Upcoming passes for /m.test(head)) {
    refuse(place, 'this is Gpredict\'s list of passes. Open one of them, and save its "Pass details".');
  }
  const gpredictZone = /^AOS: .* (UTC|Local)\b/m.exec(head)?.[1];
  if (gpredictZone === 'Local') {
    refuse(place, 'Gpredict wrote local time, with no zone. Turn off "Show local time" in its preferences.');
  }
  if (gpredictZone) return { table: text, zone: 'Z' };
  return { table: /Time \((UTCG|LCLG|EpSec|JDate|ISO-YMD)\)/i.test(head) ? text.replace(STK_REMARK, '') : text };
}
