import { type FileLine, refuse } from '../lines.js';
import type { References, WaveDefinition } from './network.js';
import { NumberList, splitFields, toNumber } from './numbers.js';

/** The wave definition that a comment names, in HFSS's or scikit-rf's words. */
export function waveDefinitionIn(comment: string): WaveDefinition | undefined {
  const word = /\b(power|pseudo|travell?ing)(?:[ -]waves?)? definition/i.exec(comment)?.[1].toLowerCase();
  return word === undefined || word === 'power' || word === 'pseudo' ? word : 'traveling';
}

/** At the start of a comment, which may follow data or another comment on its line. */
export const PORT_IMPEDANCE = /(?:^|![ \t]{0,9})port impedances?[:=]?/i;

/** Collects the `! Port Impedance` comments that HFSS writes after each point, which may run over several lines. */
export class PortComments {
  private readonly re = new NumberList();
  private readonly im = new NumberList();
  private open?: { numbers: number[]; place: FileLine };
  private blocks = 0;

  constructor(private readonly ports: number) {}

  /** @param points How many points lie above this comment. */
  take(comment: string, points: number, place: FileLine): void {
    const label = PORT_IMPEDANCE.exec(comment);
    if (!label && !this.open) return;
    const values = label ? comment.slice(label.index + label[0].length) : comment;
    const numbers = splitFields(values.replaceAll('!', ' ')).map(toNumber);
    const numeric = numbers.length > 0 && numbers.every(Number.isFinite);
    if (label || !numeric) this.close();
    if (!numeric) return;
    if (label && ++this.blocks !== points) this.refuseGap(place);
    this.open ??= { numbers: [], place };
    for (const value of numbers) this.open.numbers.push(value);
  }

  /** Ends the comment being read: one impedance a port, or a terminal solution's diagonal matrix. */
  close(): void {
    if (!this.open) return;
    const { ports } = this;
    const { numbers, place } = this.open;
    this.open = undefined;
    if (numbers.length !== 2 * ports && numbers.length !== 2 * ports ** 2) {
      refuse(
        place,
        `this Port Impedance comment has ${numbers.length} numbers, but ${ports} port(s) need ${2 * ports}.`,
      );
    }
    const stride = numbers.length === 2 * ports ? 1 : ports + 1;
    if (numbers.some((value, index) => value !== 0 && (index >> 1) % stride !== 0)) {
      refuse(place, 'coupled port impedances are not supported. Export the data renormalised to 50 ohm.');
    }
    for (let port = 0; port < ports; port++) {
      this.re.push(numbers[2 * port * stride]);
      this.im.push(numbers[2 * port * stride + 1]);
    }
  }

  /** The impedances at every point, or undefined if the file has no such comments. */
  finish(points: number, place: FileLine): References | undefined {
    this.close();
    if (this.blocks === 0) return undefined;
    if (this.blocks !== points) this.refuseGap(place);
    return { re: this.re.values(), im: this.im.values() };
  }

  private refuseGap(place: FileLine): never {
    return refuse(place, 'Port Impedance comments must follow every frequency once; one is missing or repeated here.');
  }
}
