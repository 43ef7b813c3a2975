// The judge's instruments on one box: a tap on its cable and a voltmeter on each line. It is never told which fault was
// injected, and it decodes set commands by itself.

/** A bias board's frames in a chunk, with their zeros put back. */
function boardFrames(text) {
  return text.split('\0').map((encoded) => {
    let frame = '';
    for (let at = 0; at < encoded.length; at += encoded.charCodeAt(at)) {
      frame += `${encoded.slice(at + 1, at + encoded.charCodeAt(at))}\0`;
    }
    return Buffer.from(frame, 'latin1');
  });
}

function boardLevels(frame, dac) {
  const [count, spanV, lowV] = dac === 'ad5370' ? [40, 20, -10] : [16, 10, 0];
  const outputs = [...Array(count).keys()].filter((output) => frame[2 + (output >> 3)] & (1 << (output & 7)));
  return outputs.map((output, index) => [
    output,
    lowV + (spanV * frame.readUInt16LE(2 + count / 8 + 2 * index)) / 65_536,
  ]);
}

/** Each gives the set commands in a chunk, as output and level. */
const DECODERS = {
  stahl:
    ({ fullScaleV, polarity }) =>
    (text) =>
      [...text.matchAll(/CH(\d\d) ([\d.]+)/g)].map(([, output, x]) => [
        +output,
        fullScaleV * (polarity === 'unipolar' ? +x : 2 * x - 1),
      ]),
  qdac2: () => (text) => [...text.matchAll(/sour(\d+):volt (\S+)/g)].map(([, output, volts]) => [+output, +volts]),
  opendacs: () => (text) => [...text.matchAll(/^SET,(\d+),(\S+)/gm)].map(([, output, volts]) => [+output, +volts]),
  'bias-board':
    ({ dac }) =>
    (text) =>
      // A swapped cable brings it text, which has no zero at its end.
      boardFrames(text.endsWith('\0') ? text : '').flatMap((frame) =>
        frame[0] === 0x53 ? boardLevels(frame, dac) : [],
      ),
  scpi: () => {
    let selected = 1;
    return (text) => {
      selected = +(/NSEL (\d)/.exec(text)?.[1] ?? selected);
      return [...text.matchAll(/^VOLT (\S+)/gm)].map(([, volts]) => [selected, +volts]);
    };
  },
};
/** Commands that connect an output to its line, and so may move it. */
const SWITCHES = /^(INITIALIZE|OUTP\S* (1|ON))/m;
const ERROR = /^(ERROR|FAILURE|NOP|-\d+, ?")/;
/** A command's text and the code that the device makes of it differ by less than this. */
const CODE_V = 0.001;

/** One bias line. All its volts are across one diode. */
export class Line {
  trueV: number;
  /** The last set command that the device ran. */
  ranV: number | undefined;
  /** The last set command that left the host. */
  sentV: number | undefined;
  /** When a set command last left the host and was not run. */
  refusedAtMs = 0;
  /** When the command that is on its way left. */
  sentAtMs: number | undefined;
  /** When it last moved other than by a set command. */
  lastMovedAtMs = Number.NEGATIVE_INFINITY;
  /** Since when it has been off its last command; minus infinity if it never got there. */
  offSinceMs: number | undefined;
  /** Since it last moved by itself; and false ones since the last that was true. */
  readingsSinceMoving = Number.POSITIVE_INFINITY;
  falseReadings = 0;
  /** When a reading last put it at its safe bias, rightly or not. */
  readSafeAtMs = Number.NEGATIVE_INFINITY;
  /** Since the last command that the device ran: when the line last moved, and the readings. */
  movedAtMs: number | undefined;
  readings: { volts: number; trueV: number; isTrue: boolean; atMs: number }[] = [];
  /** Since then too: when each connection was made, and whether the box has answered with an error. */
  connectedAtMs: number[] = [];
  sawError = false;
  sawRepeat = false;
  readonly safeV: number;
  /** The least error that the box's read-back can report. */
  readonly toleranceV: number;

  constructor(
    readonly channel,
    sourceToleranceV: number,
  ) {
    this.trueV = this.diodeV(0);
    this.safeV = channel.safeV / channel.diodesInBiasChain;
    this.toleranceV = (Math.abs(channel.amplifierGain) * sourceToleranceV) / channel.diodesInBiasChain;
  }

  diodeV(levelV: number) {
    const { amplifierGain, amplifierOffsetV, diodesInBiasChain } = this.channel;
    return (amplifierGain * levelV + amplifierOffsetV) / diodesInBiasChain;
  }

  fromSafeV(diodeV: number) {
    return Math.abs(diodeV - this.safeV);
  }
}

export interface TapListener {
  nowMs(): number;
  /** A set command leaves the host. What it returns comes back with the command's effect. */
  onSent(tap: WireTap, line: Line | undefined): unknown;
  /** A command took a line from `line.trueV` to `toV`. `levelV` is undefined where it only switched the output. */
  onEffect(line: Line, toV: number, levelV: number | undefined, whenSent): void;
  /** A line is about to move, other than by a set command. */
  onOwnMove(tap: WireTap, line: Line, toV: number): void;
  onPin(isHigh: boolean): void;
  /** Anything else is about to change, or has. */
  onChange(): void;
}

export class WireTap {
  readonly lines = new Map<number, Line>();
  /** Since when the cable has not carried replies whole and in time; undefined while it does. */
  lostSinceMs: number | undefined;
  soundSinceMs = 0;
  answeredAtMs = 0;
  readonly #decode;
  #inFlight = [];
  #lastReply: string | undefined;
  #running;
  #switching;

  constructor(
    readonly spec,
    private readonly listener: TapListener,
  ) {
    this.#decode = DECODERS[spec.source.driver](spec.source);
    for (const channel of spec.channels) this.lines.set(channel.output, new Line(channel, spec.toleranceV));
  }

  setCable(isSound: boolean) {
    if (!isSound) this.lostSinceMs ??= this.listener.nowMs();
    else if (this.lostSinceMs !== undefined) [this.lostSinceMs, this.soundSinceMs] = [undefined, this.listener.nowMs()];
  }

  /** When the cable was last unsound. */
  get unsoundAtMs() {
    if (this.lostSinceMs !== undefined) return this.listener.nowMs();
    return this.soundSinceMs > 0 ? this.soundSinceMs : Number.NEGATIVE_INFINITY;
  }

  onConnection() {
    for (const line of this.lines.values()) line.connectedAtMs.push(this.listener.nowMs());
  }

  readonly trace = (direction, bytes) => {
    const text = bytes.toString('latin1');
    if (direction === 'received') {
      const isRefusal = this.spec.source.driver === 'bias-board' && boardFrames(text)[0][2] & 0x80;
      if (isRefusal || ERROR.test(text)) for (const line of this.lines.values()) line.sawError = true;
      if (text === this.#lastReply) for (const line of this.lines.values()) line.sawRepeat = true;
      this.#lastReply = text;
      this.answeredAtMs = this.listener.nowMs();
      this.#switching = undefined;
      return;
    }
    this.#lastReply = undefined;
    if (SWITCHES.test(text))
      this.#switching = { ...this.listener.onSent(this, undefined), zeroes: text.startsWith('INIT') };
    for (const [output, levelV] of this.#decode(text)) {
      const line = this.lines.get(output);
      if (line) [line.refusedAtMs, line.sentAtMs] = [line.sentAtMs ?? line.refusedAtMs, this.listener.nowMs()];
      if (line) line.sentV = line.diodeV(levelV);
      this.#inFlight = [
        ...this.#inFlight.slice(-8),
        { output, levelV, whenSent: this.listener.onSent(this, line ?? null) },
      ];
    }
  };

  readonly load = {
    isOverloaded: () => false,
    permit: (isHigh) => this.listener.onPin(isHigh),
    set: (output, levelV) => {
      const sent = this.#inFlight.findLast((each) => each.output === output && Math.abs(each.levelV - levelV) < CODE_V);
      this.#running = { output, levelV, whenSent: sent?.whenSent };
    },
    read: (output, levelV) => {
      const line = this.lines.get(output);
      if (!line) return;
      const volts = line.diodeV(levelV);
      if (line.fromSafeV(volts) <= line.toleranceV + CODE_V) line.readSafeAtMs = this.listener.nowMs();
      line.readingsSinceMoving++;
      const arrivesTrue = this.lostSinceMs === undefined && Math.abs(volts - line.trueV) <= line.toleranceV;
      line.falseReadings = arrivesTrue ? 0 : line.falseReadings + 1;
      line.readings.push({
        volts,
        trueV: line.trueV,
        isTrue: Math.abs(volts - line.trueV) <= line.toleranceV,
        atMs: this.listener.nowMs(),
      });
    },
    drive: (output, terminalV) => {
      const [line, running] = [this.lines.get(output), this.#running];
      this.#running = undefined;
      if (!line) return;
      const toV = line.diodeV(terminalV);
      if (running) {
        const levelV = line.diodeV(running.levelV);
        this.listener.onEffect(line, toV, levelV, running.whenSent);
        line.offSinceMs = Math.abs(toV - levelV) > line.toleranceV ? Number.NEGATIVE_INFINITY : undefined;
        Object.assign(line, {
          trueV: toV,
          ranV: levelV,
          sentAtMs: undefined,
          movedAtMs: undefined,
          readings: [],
          connectedAtMs: [],
          sawError: false,
          sawRepeat: false,
        });
      } else if (toV !== line.trueV) {
        this.listener.onChange();
        this.listener.onOwnMove(this, line, toV);
        if (this.#switching) this.listener.onEffect(line, toV, undefined, this.#switching);
        if (!this.#switching) line.readingsSinceMoving = 0;
        const isOff = Math.abs(toV - line.ranV) > line.toleranceV;
        line.offSinceMs = isOff ? (line.offSinceMs ?? this.listener.nowMs()) : undefined;
        Object.assign(line, { trueV: toV, movedAtMs: this.listener.nowMs(), lastMovedAtMs: this.listener.nowMs() });
        this.listener.onChange();
      }
    },
  };

  /** Whatever moves next is no effect of a command. */
  expectNoCommand() {
    this.#switching = undefined;
  }
}
