// The built image on a simulated Uno, spoken to frame by frame in simulated time.
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  crc16,
  decodeFrame,
  encodeFrame,
  encodeLevels,
  parseGreeting,
  STATUS,
  words,
} from '../../../../hal/sources/bias-board/codec.js';
import { dacChip } from '../../../../hal/sources/bias-board/dac-chips.js';
import { biasBoardEmulator } from '../../../../hal/sources/bias-board/emulator.js';
import { buildImage, hasAvrCompiler, UNO_RAM_BYTES } from '../../../../hal/sources/bias-board/image.js';
import { SimulatedUno } from '../../../../hal/sources/bias-board/simulated-uno.js';
import { seededRandom } from '../../../../sim/base/random.js';

/** Both are built for ±10 V, where code 0 is the worst voltage for a varactor. */
const ZERO = 0x8000;
const VOLT = 65_536 / 20;
const LIMITS = [ZERO, ZERO + 0x6000, ZERO + 0x1000, 0x800];
const SAFE_V = 0x1000 / VOLT;
const HELLO = encodeFrame('H', 0, Buffer.from('0123abcd'));

/** The SPI words of ARTIQ's ad53xx.py, of Linux's ltc2688.c and of Analog Devices' no-OS ltc2688.c, for output 3. */
const PUBLIC_WORDS = {
  ad5370: { start: ['022000', '032000'], set: ['cb9000'], read: ['050580', '000000'] },
  ltc2688: { start: ['130003'], set: ['039000', '7c0000'], read: ['830000', 'ff0000'] },
};

describe.skipIf(!hasAvrCompiler()).each(['ltc2688', 'ad5370'])('the image for an %s (needs gcc-avr)', (dac) => {
  const count = dac === 'ltc2688' ? 16 : 40;
  let image: { flash; ramBytes };
  beforeAll(async () => {
    image = await buildImage({ dac, ltc2688Span: 3 });
  });

  function powerUp(id = '') {
    const seen = { bytes: [], words: [], history: [], pin: false, pinAtMs: 0, lowestV: 0 };
    const wiring = {
      dac: dacChip(dac),
      onByte: (byte) => seen.bytes.push(byte),
      onPermit: (pin) => Object.assign(seen, { pin, pinAtMs: uno.nowMs }),
      onDac(word) {
        if (word !== undefined) seen.words.push(word.toString(16).padStart(6, '0'));
        const { volts } = wiring.dac;
        seen.lowestV = Math.min(seen.lowestV, ...volts);
        if (volts.join() !== seen.history.at(-1)?.volts.join())
          seen.history.push({ volts, atMs: uno.nowMs, pin: seen.pin });
      },
    };
    const uno = new SimulatedUno(image.flash, wiring, id);
    const run = (ms) => uno.runUntil(uno.nowMs + ms);
    const send = (bytes) => {
      seen.bytes.length = 0;
      uno.send(bytes);
      for (let ms = 0; ms < 60 && !(seen.bytes.length > 1 && seen.bytes.at(-1) === 0); ms += 0.1) run(0.1);
      return Buffer.from(seen.bytes);
    };
    const board = { number: 0, sent: [] };
    const greet = (hello = HELLO) => {
      const greeting = parseGreeting(decodeFrame(send(hello).subarray(1, -1), 0).payload);
      board.number = greeting.number;
      return greeting;
    };
    const ask = (type, payload = []) => {
      board.sent.push(encodeFrame(type, board.number, payload));
      return [...decodeFrame(send(board.sent.at(-1)).subarray(0, -1), board.number++).payload];
    };
    const levels = (code, outputs = [3, 4]) => encodeLevels(new Map(outputs.map((n) => [n, code])), count);
    const arm = () => {
      ask('L', [...words(10, 400), 3, ...words(...LIMITS, ...LIMITS)]);
      return ask('A', [0x0f, ...words(greet().limitsChecksum)]);
    };
    /** Outputs 3 and 4 at 5 V, under the permit. */
    const hold = () => {
      arm();
      ask('S', levels(ZERO + 5 * VOLT));
      run(100);
      ask('P', [1]);
      expect([seen.pin, wiring.dac.volts[3]]).toEqual([true, 5]);
      seen.history.splice(0, seen.history.length - 1);
    };
    run(30);
    return Object.assign(board, { uno, seen, run, send, greet, ask, levels, arm, hold, greeting: greet() });
  }

  function expectRampToSafety({ history, lowestV }) {
    for (const [index, { volts, atMs, pin }] of [...history.entries()].slice(1)) {
      const fallV = history[index - 1].volts[3] - volts[3];
      expect([pin, fallV > 0, fallV <= 0x800 / VOLT, volts[4]]).toEqual([false, true, true, volts[3]]);
      expect(atMs - history[index - 1].atMs).toBeGreaterThan(9.9);
    }
    expect([history.at(-1).volts[3], lowestV]).toEqual([SAFE_V, 0]);
  }

  it('starts at 0 V throughout, keeps the id that its first host gives it, and leaves a quarter of the RAM free', () => {
    const { greeting, seen, uno, run, greet, hold, ask } = powerUp();
    expect(greeting).toMatchObject({ id: '0123abcd', startCause: 0, outputCount: count, spanV: 20, zeroCode: ZERO });
    expect(seen.history.map(({ volts }) => volts)).toEqual([Array(count).fill(0)]);
    uno.reset(false);
    run(30);
    expect(greet(encodeFrame('H', 0, Buffer.from('ffffffff'))).id).toBe('0123abcd');
    hold();
    ask('R');
    const untouched = uno.cpu.data.subarray(0x100 + image.ramBytes).findIndex((byte) => byte !== 0xa5);
    expect(untouched).toBeGreaterThan(UNO_RAM_BYTES / 4);
  });

  it('sends the words that public drivers send', () => {
    const { seen, ask, arm, levels, run } = powerUp();
    const wordsOf = (act) => {
      seen.words.length = 0;
      act();
      return seen.words.join();
    };
    for (const word of PUBLIC_WORDS[dac].start) expect(seen.words).toContain(word);
    arm();
    ask('S', levels(0x8800, [3]));
    run(10);
    expect(wordsOf(() => ask('S', levels(0x9000, [3])))).toContain(PUBLIC_WORDS[dac].set.join());
    expect(wordsOf(() => expect(ask('R').slice(7, 9)).toEqual([0x00, 0x90]))).toContain(PUBLIC_WORDS[dac].read.join());
  });

  it('refuses a level before it has limits, before it is armed, or outside them, and then moves nothing', () => {
    const { ask, arm, levels, seen, run } = powerUp();
    expect(ask('S', levels(ZERO))[1]).toBe(2);
    ask('L', [...words(10, 400), 3, ...words(...LIMITS, ...LIMITS)]);
    expect(ask('S', levels(ZERO))[1]).toBe(4);
    expect(ask('A', [0x0f, 0, 0])[1]).toBe(6);
    expect(arm()).toEqual([0]);
    const oneTooHigh = [...levels(LIMITS[1]).slice(0, -2), ...words(LIMITS[1] + 1)];
    for (const payload of [levels(ZERO - 1), oneTooHigh]) expect(ask('S', payload)).toEqual([STATUS.refused, 3]);
    run(30);
    expect(seen.history).toHaveLength(1);
  });

  it('drops the permit 400 ms after its last renewal, whatever else it hears, and ramps to safety', () => {
    const { hold, ask, run, seen, uno } = powerUp();
    hold();
    const renewedAtMs = seen.pinAtMs;
    while (uno.nowMs < renewedAtMs + 550) {
      ask('R');
      run(50);
    }
    expect(Math.abs(seen.pinAtMs - renewedAtMs - 401)).toBeLessThan(4);
    expectRampToSafety(seen);
    expect(ask('P', [1])).toEqual([STATUS.refused | STATUS.hostQuiet, 4]);
  });

  it('latches a blip of the interlock with no host', () => {
    const { hold, run, seen, uno, ask } = powerUp();
    hold();
    uno.setInterlock(true);
    run(1.2);
    expect(seen.pin).toBe(false);
    uno.setInterlock(false);
    run(100);
    expectRampToSafety(seen);
    expect(ask('P', [0])).toEqual([STATUS.interlock]);
  });

  it('restarts a firmware that hangs, and says so', () => {
    const { hold, run, seen, uno, greet } = powerUp();
    hold();
    // A jump to itself, in the last word of the flash.
    uno.cpu.progMem[16_383] = 0xcfff;
    uno.cpu.pc = 16_383;
    run(130);
    expect(seen.pin).toBe(false);
    run(250);
    expectRampToSafety(seen);
    expect(greet()).toMatchObject({ startCause: 2, status: STATUS.restarted });
  });

  it('stays inside the limits through a reset at any moment of a step', () => {
    const { arm, ask, levels, run, seen, uno, greet } = powerUp();
    for (let intoStepMs = 0; intoStepMs < 0.3; intoStepMs += 0.015) {
      arm();
      ask('S', levels(ZERO + 0x3000));
      const words = seen.words.length;
      while (seen.words.length === words) run(0.01);
      run(intoStepMs);
      uno.reset();
      run(60);
      expect(greet()).toMatchObject({ startCause: 1, status: STATUS.restarted });
      expect(seen.history.at(-1).volts.slice(3, 5)).toEqual([SAFE_V, SAFE_V]);
    }
    const steps = seen.history.slice(1).map(({ volts }, index) => Math.abs(volts[3] - seen.history[index].volts[3]));
    expect([seen.lowestV, Math.max(...steps)]).toEqual([0, 0x800 / VOLT]);
  });

  it('moves nothing for a corrupted, cut or replayed frame', () => {
    const board = powerUp();
    const { hold, ask, levels, run, seen, send, uno } = board;
    hold();
    const recorded = [HELLO, ...board.sent];
    const frameNow = () => encodeFrame('S', board.number, levels(ZERO + VOLT));
    const spoil = (change) => {
      send(Buffer.concat([change(frameNow()), Buffer.of(0)]));
      run(2);
      ask('P', [1]);
    };
    const length = frameNow().length - 1;
    for (let bit = 0; bit < 8 * length; bit++)
      spoil((frame) => frame.with(bit >> 3, frame[bit >> 3] ^ (1 << (bit % 8))));
    for (let cut = 1; cut < length; cut++) spoil((frame) => frame.subarray(0, cut));
    for (let cut = 1; cut < length; cut++) spoil((frame) => frame.subarray(cut));
    for (const frame of recorded) spoil(() => frame);
    for (const ago of [256, 65_536]) spoil(() => encodeFrame('S', board.number - ago, levels(ZERO + VOLT)));
    expect([seen.pin, seen.history.length]).toEqual([true, 1]);

    uno.reset();
    run(100);
    for (const frame of recorded) send(frame);
    expectRampToSafety(seen);
    expect(seen.pin).toBe(false);
  });

  if (dac !== 'ad5370') return;
  it('is matched byte for byte by the model that stands in for it', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const board = powerUp('00000000');
    const model = biasBoardEmulator({ dac }, { drive() {}, isOverloaded: () => false });
    const random = seededRandom(14);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const rows = Array.from({ length: count }, () => [0, 0, 0, 0]);
    const outcomes = new Set();
    const commands = {
      L() {
        const [first, safe] = [pick(3, 4), pick(ZERO, ZERO + 9, 0)];
        const row = [ZERO, ZERO + pick(99, 999), safe, pick(0xffff, 0xffff, 0)];
        if (safe > 0) rows[first] = row;
        return [...words(0, 60_000), first, ...words(...row)];
      },
      A: () => [pick(0x0f, 0x0f, 0), ...words(crc16(words(0, 60_000, ...rows.flat())) + pick(0, 0, 0, 1))],
      S: () => board.levels(ZERO + pick(0, 9, 50, 500, -1), pick([3], [4], [3, 4])),
      P: () => [pick(0, 1, 1, 2)],
      R: () => [],
    };
    for (let round = 0; round < 300; round++) {
      if (round % 25 === 24) {
        const isOpen = round % 100 === 24;
        board.uno.setInterlock(isOpen);
        if (isOpen) model.openInterlock();
        else model.recover();
      }
      const type = pick('L', 'A', 'S', 'S', 'S', 'P', 'R');
      const frame = round % 40 === 39 ? HELLO : encodeFrame(type, board.number++, commands[type]());
      let modelled: Buffer;
      model.receive(frame, (reply) => (modelled = reply));
      expect(board.send(frame).toString('hex'), `round ${round}, ${type}`).toBe(modelled.toString('hex'));
      const [status, reason] = decodeFrame(modelled.subarray(0, -1), board.number - 1)?.payload ?? [];
      outcomes.add(`${type} ${status & STATUS.refused ? reason : 0}`);
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['S 0', 'S 2', 'S 3', 'S 4', 'P 0', 'P 4', 'A 6', 'L 3']));
  });
});
