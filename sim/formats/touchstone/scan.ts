import { quote } from '../../base/input-error.js';
import { foldName } from '../../base/spelling.js';
import { type FileLine, forEachLine, refuse } from '../lines.js';
import { type Keywords, MAX_PORTS, type OptionLine, parseKeyword, parseOptions } from './header.js';
import type { WaveDefinition } from './network.js';
import { parseNumbers, splitFields, toNumber } from './numbers.js';
import { Points } from './points.js';
import { PORT_IMPEDANCE, PortComments, waveDefinitionIn } from './port-comments.js';

const MAX_LINE_CHARACTERS = 4_000_000;
const MAX_NOTES = 20;
const MAX_COMMENTS = 2000;

function withoutComment(content: string): string {
  const mark = content.indexOf('!');
  return mark < 0 ? content : content.slice(0, mark).trimEnd();
}

/** For a version 1 file whose name does not say: only the first line of a point holds an odd count of numbers. */
function inferPorts(text: string, first: FileLine): number {
  let [count, starts] = [0, 0];
  forEachLine(text, (content, line) => {
    if (line < first.line || starts > 1) return;
    const { length } = splitFields(withoutComment(content.slice(0, MAX_LINE_CHARACTERS)));
    starts += length % 2;
    if (starts === 1) count += length;
  });
  const ports = Math.sqrt((count - 1) / 2);
  if (Number.isInteger(ports) && ports >= 1) return ports;
  return refuse(first, 'the number of ports is not clear from the data. Name the file .s1p, .s2p and so on.');
}

/** Sorts the lines of a Touchstone file into options, keywords, comments and data. */
export class Scan {
  options?: OptionLine;
  readonly keywords: Keywords = {};
  data?: { readonly points: Points; readonly portComments: PortComments };
  waves?: WaveDefinition;
  readonly comments: string[] = [];
  readonly notes: string[] = [];
  /** The last line that was not blank. */
  place: FileLine;
  private section: 'main' | 'information' | 'ended' = 'main';

  constructor(
    private readonly text: string,
    file: string,
  ) {
    this.place = { file, line: 1 };
    forEachLine(text, (content, line) => {
      if (content === '') return;
      this.place = { file, line };
      if (content.length > MAX_LINE_CHARACTERS)
        refuse(this.place, `the line has over ${MAX_LINE_CHARACTERS} characters.`, 'too_large');
      if (content.startsWith('!')) this.takeComment(content.slice(1).trimStart());
      else {
        this.takeStatement(withoutComment(content));
        if (this.data && PORT_IMPEDANCE.test(content)) this.takeComment(content);
      }
    });
  }

  private note(message: string): void {
    if (this.notes.length < MAX_NOTES) this.notes.push(`Line ${this.place.line}: ${message}`);
  }

  private takeComment(comment: string): void {
    if (this.data) this.data.portComments.take(comment, this.data.points.frequencyHz.length, this.place);
    else {
      this.waves ??= waveDefinitionIn(comment);
      if (comment !== '' && this.comments.length < MAX_COMMENTS) this.comments.push(comment);
    }
  }

  private takeStatement(content: string): void {
    const close = content.startsWith('[') ? content.indexOf(']') : -1;
    if (this.section === 'ended') this.note('text after [End] was passed over.');
    else if (close > 0) this.takeKeyword(content.slice(1, close), content.slice(close + 1).trim());
    else if (this.section === 'information') return;
    else if (content.startsWith('#')) this.takeOptions(content);
    else if (!this.data && this.isTitle(content)) this.note(`${quote(content)} was passed over as a title.`);
    else this.takeNumbers(parseNumbers(content, this.place));
  }

  /** Below the option line a title has no number at all, so that a damaged first point is not taken for one. */
  private isTitle(content: string): boolean {
    const isWord = splitFields(content).map((field) => Number.isNaN(toNumber(field)));
    return this.options ? isWord.every(Boolean) : isWord.some(Boolean);
  }

  private takeOptions(content: string): void {
    const options = parseOptions(content, this.place);
    if (!options) this.note(`${quote(content)} was passed over as a remark.`);
    else if (this.options) this.note('a second option line was passed over; the first one counts.');
    this.options ??= options;
  }

  private takeKeyword(keyword: string, argument: string): void {
    const word = foldName(keyword);
    if (this.section === 'information') this.section = word === 'endinformation' ? 'main' : 'information';
    else if (word === 'begininformation') this.section = 'information';
    else if (word === 'end') this.section = 'ended';
    else if (word === 'noisedata' && this.data) this.data.points.inNoise = true;
    else if (this.data) refuse(this.place, `${quote(`[${keyword}]`)} cannot come after the data.`);
    else if (word !== 'networkdata') Object.assign(this.keywords, parseKeyword(keyword, argument, this.place));
    else if (!this.keywords.version) refuse(this.place, '[Network Data] needs a [Version] line above it.');
    else this.data = this.startData();
  }

  private takeNumbers(numbers: number[]): void {
    if (numbers.length === 0) return;
    const { referencesOhm, ports = 0 } = this.keywords;
    if (!this.data && referencesOhm && referencesOhm.length < ports) {
      this.keywords.referencesOhm = referencesOhm.concat(numbers);
      return;
    }
    this.data ??= this.startData();
    this.data.portComments.close();
    this.data.points.take(numbers, this.place);
  }

  private startData(): NonNullable<Scan['data']> {
    const { options, keywords, place } = this;
    if (!options) {
      refuse(place, 'no option line, such as "# GHz S MA R 50", comes before the data, so its units are unknown.');
    }
    if (keywords.version && !keywords.ports) refuse(place, 'version 2 needs [Number of Ports] before the data.');
    const named = /\.[szyhg]([1-9]\d*)p$/i.exec(place.file)?.[1];
    const ports = keywords.ports ?? (named ? Number(named) : inferPorts(this.text, place));
    if (ports > MAX_PORTS) refuse(place, `the file has ${ports} ports, and the limit is ${MAX_PORTS}.`);
    if (keywords.version && ports === 2 && !keywords.order && (keywords.matrix ?? 'full') === 'full') {
      refuse(place, 'a version 2 two-port needs [Two-Port Data Order], or S21 cannot be told from S12.');
    }
    return { points: new Points(ports, options, keywords), portComments: new PortComments(ports) };
  }
}
