import { quote } from '../../base/input-error.js';
import { type FileLine, forEachLine, refuse } from '../lines.js';
import { hertzPerUnitIn, isFrequencyName, parseColumnName, type ValuePart } from './column-names.js';
import { type DataColumn, MAX_SWEEPS, type SweepColumns } from './columns.js';
import { NumberList, parseNumbers, toNumber } from './numbers.js';
import { toHertz } from './points.js';

/** From one CITIFILE line to the next. Lists and arrays follow in the order of their VAR and DATA lines. */
interface CitiPackage extends FileLine {
  readonly variables: { readonly name: string; readonly count: number }[];
  readonly data: { readonly title: string; readonly format: string }[];
  readonly constants: string[];
  readonly lists: NumberList[];
  readonly arrays: (FileLine & { readonly values: NumberList })[];
}

const FORMATS = new Map<string, readonly ValuePart[]>([
  ['RI', ['re', 'im']],
  ['MAGANGLE', ['magnitude', 'deg']],
  ['MA', ['magnitude', 'deg']],
  ['DBANGLE', ['db', 'deg']],
  ['DB', ['db']],
  ['MAG', ['magnitude']],
]);
const MAX_REMARKS = 200;

export function isCiti(head: string): boolean {
  return /^[ \t]*CITIFILE\b/im.test(head);
}

function checkCounts({ variables, data, lists, arrays, ...place }: CitiPackage): number {
  variables.forEach(({ name, count }, index) => {
    if (lists[index]?.length === count) return;
    refuse(place, `${quote(name)} should have ${count} values, but its list holds ${lists[index]?.length ?? 0}.`);
  });
  if (arrays.length !== data.length) {
    refuse(place, `${data.length} DATA line(s) have ${arrays.length} BEGIN block(s); the file may be cut off.`);
  }
  const total = variables.reduce((product, { count }) => product * count, 1);
  data.forEach(({ title, format }, index) => {
    const width = FORMATS.get(format)?.length ?? refuse(place, `the format ${quote(format)} is not supported.`);
    const { length } = arrays[index].values;
    if (length !== width * total)
      refuse(arrays[index], `${quote(title)} has ${length} numbers, but needs ${width * total}.`);
  });
  return total;
}

/** The last variable changes fastest. */
function sweepsIn(citi: CitiPackage, comments: readonly string[]): SweepColumns[] {
  const { file, line, variables, data, constants, arrays } = citi;
  const frequencyAt = variables.findIndex(({ name }) => isFrequencyName(name));
  if (frequencyAt < 0) refuse(citi, 'no VAR of this CITI package is a frequency.');
  const total = checkCounts(citi);
  const lists = citi.lists.map((list) => list.values());
  const strides = variables.map((_, at) => variables.slice(at + 1).reduce((product, { count }) => product * count, 1));
  const [points, stride] = [variables[frequencyAt].count, strides[frequencyAt]];
  if (total / points > MAX_SWEEPS) refuse(citi, `the file holds over ${MAX_SWEEPS} sweeps.`, 'too_large');
  const hertzPerUnit = hertzPerUnitIn(variables[frequencyAt].name) ?? 1;
  const frequencyHz = lists[frequencyAt].map((value) => toHertz(value, hertzPerUnit));
  // An analyser calls its only trace plain S.
  const names = data.map(({ title }) => parseColumnName(/^s$/i.test(title) ? 'S11' : title));
  const referenceOhm = constants
    .map((each) => Number(/^(?:z0|zo|zref|r) = (\S+)/i.exec(each)?.[1]))
    .find((ohm) => ohm > 0);
  return Array.from({ length: total / points }, (_, sweep): SweepColumns => {
    const first = Math.floor(sweep / stride) * stride * points + (sweep % stride);
    const columns = data.flatMap(({ title, format }, index) => {
      const [name, all] = [names[index], arrays[index].values.values()];
      return (FORMATS.get(format) ?? []).flatMap((part, half, { length: width }): DataColumn[] => {
        const values = frequencyHz.map((_, point) => all[(first + point * stride) * width + half]);
        return name ? [{ ...name, part, title, values }] : [];
      });
    });
    const swept = variables.map(
      ({ name, count }, at) => `${name} = ${lists[at][Math.floor(first / strides[at]) % count]}`,
    );
    return {
      ...{ file, line, layout: 'CITI', frequencyHz, columns, comments, notes: [], referenceOhm },
      lines: frequencyHz.map((_, point) => (arrays[0]?.line ?? line) + 1 + first + point * stride),
      variables: [...swept.filter((_, at) => at !== frequencyAt), ...constants],
    };
  });
}

/** `SEG first last count` stands for evenly spaced values. Each needs a line of data, which bounds the count. */
function takeSegment(list: NumberList, numbers: readonly number[], most: number, place: FileLine): void {
  const [first, last, count] = numbers;
  if (numbers.length !== 3 || !Number.isInteger(count) || count < 1 || count > most) {
    refuse(place, 'SEG takes a first value, a last value, and a count that the data can fill.');
  }
  for (let k = 0; k < count; k++) list.push(count === 1 ? first : first + ((last - first) * k) / (count - 1));
}

/** Every sweep in a CITIfile. */
export function parseCitiSweeps(text: string, file: string): SweepColumns[] {
  const packages: CitiPackage[] = [];
  const comments: string[] = [];
  let open: NumberList | undefined;
  let listed = 0;
  forEachLine(text, (content, line) => {
    const place = { file, line };
    const citi = packages.at(-1);
    if (/^([!#]|COMMENT\b|$)/i.test(content)) {
      if (content !== '' && comments.length < MAX_REMARKS) comments.push(content.replace(/^([!#]|COMMENT)\s*/i, ''));
      return;
    }
    const [word, name = '', ...rest] = /^[a-z]/i.test(content) ? content.split(/\s+/) : [''];
    const keyword = word.toUpperCase();
    if (keyword === 'CITIFILE') {
      const count = packages.push({ ...place, variables: [], data: [], constants: [], lists: [], arrays: [] });
      if (count > MAX_SWEEPS) refuse(place, `the file holds over ${MAX_SWEEPS} sweeps.`, 'too_large');
    } else if (!citi) return;
    else if (/^(\w+_LIST_)?END$/.test(keyword)) open = undefined;
    else if (open && keyword === 'SEG') {
      listed -= open.length;
      takeSegment(open, parseNumbers(content.slice(3), place), text.length - listed - open.length, place);
      listed += open.length;
    } else if (open) for (const value of parseNumbers(pairOf(content), place)) open.push(value);
    else if (keyword === 'VAR') {
      const count = toNumber(rest.at(-1) ?? '');
      if (!(count >= 1) || citi.variables.push({ name, count }) > MAX_REMARKS)
        refuse(place, 'a VAR reads like "VAR freq MAG 201".');
    } else if (keyword === 'DATA')
      citi.data.push({ title: name + rest.slice(0, -1).join(''), format: rest.at(-1)?.toUpperCase() ?? '' });
    else if (keyword === 'CONSTANT' && !/^(time|nbr_of_ports|normalization)$/i.test(name)) {
      if (citi.constants.length < MAX_REMARKS) citi.constants.push(`${name} = ${rest.join(' ')}`);
    } else if (/^(\w+_LIST_)?BEGIN$/.test(keyword)) {
      open = new NumberList();
      if (keyword === 'BEGIN') citi.arrays.push({ ...place, values: open });
      else citi.lists.push(open);
    }
  });
  if (open) refuse(packages[packages.length - 1], 'the last list has no END; the file may be cut off.');
  const withData = packages.filter(({ data }) => data.length > 0);
  if (withData.length === 0) refuse({ file, line: 1 }, 'this CITIfile has no DATA line.');
  return withData.flatMap((citi) => sweepsIn(citi, comments));
}

/** In CITI a lone comma always parts the two numbers of a value, so `1,0` is no decimal. */
function pairOf(content: string): string {
  return content.indexOf(',') === content.lastIndexOf(',') ? content.replace(',', ' ') : content;
}
