import { describe, expect, it } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { diagnoseRig } from '../../../../controller/procedures/doctor/doctor.js';
import { explainFailure } from '../../../../controller/procedures/doctor/findings.js';
import { worstStopMs } from '../../../../controller/procedures/doctor/stop-time.js';
import { DeviceError } from '../../../../hal/device-error.js';
import { HMP4040 } from '../../../../hal/sources/scpi/options.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { scriptedPort } from '../../../support/scripted-port.js';

/** Diagnoses a rig of two channels on `source`, and gives every byte that was sent. */
async function diagnose(source, { wiring = { amplifierGain: 2 }, ...rest } = {}) {
  const channels = ['layer', 'coupling'].map((group, i) => ({
    name: group,
    group,
    source: 'box',
    output: i + 1,
    ...wiring,
  }));
  const file = { formatVersion: 1, design: 'wide70-start', sources: [{ name: 'box', ...source }], channels, ...rest };
  const sent = [];
  const trace = () => (direction, bytes) => direction === 'sent' && sent.push(String(bytes));
  const diagnosis = await diagnoseRig(await parseRig(JSON.stringify(file), 'bench.json'), { trace });
  const failure = diagnosis.findings.find(({ level }) => level === 'fail');
  return { ...diagnosis, sent, failure, codes: diagnosis.findings.map(({ code }) => code) };
}

async function boxHolding(driver, options, volts) {
  const box = await emulatedBox(driver, options);
  const source = box.sourceFor();
  await source.connect(() => {});
  await source.write(new Map([[1, volts]]));
  await source.close();
  return { ...box, entry: { driver, port: box.emulator.port, timeoutMs: 10_000, ...options } };
}

describe('the doctor', () => {
  it.each([
    ['stahl', { fullScaleV: 20 }],
    ['qdac2', {}],
    ['opendacs', {}],
    ['scpi', HMP4040],
  ])('reads a biased %s box and moves nothing', async (driver, options) => {
    const { entry, terminalsV } = await boxHolding(driver, options, 5);
    const before = new Map(terminalsV);
    const { ok, findings, sent } = await diagnose(entry);
    expect(ok).toBe(true);
    expect(findings.at(-1)).toMatchObject({
      subject: 'box',
      code: 'biased',
      message: expect.stringContaining('layer holds 10 V'),
    });
    expect(terminalsV).toEqual(before);
    expect(sent.filter((request) => /CH\d|SET|INITIALIZE|volt |OUTP[^?]*$|RST/i.test(request))).toEqual([]);
  });

  it('fails an output that forward-biases the diodes', async () => {
    const { ok, failure } = await diagnose((await boxHolding('qdac2', {}, -1)).entry);
    expect([ok, failure.message]).toEqual([false, 'layer holds -2 V, outside its limits of 0 V to 15 V.']);
  });

  it('fails an output that is off, unless the controller will switch it on', async () => {
    const { entry, emulator } = await boxHolding('scpi', HMP4040, 0);
    await emulator.inject('off', { output: 2 });
    expect((await diagnose(entry)).failure).toMatchObject({
      code: 'output-off',
      message: expect.stringContaining('output 2'),
    });
    const enabling = await diagnose({ ...entry, commands: { ...HMP4040.commands, enable: ['OUTP:SEL 1'] } });
    expect([enabling.ok, enabling.codes.at(-1)]).toEqual([true, 'output-off']);
  });

  it('notes a supply that cannot say whether its output is on', async () => {
    const { port } = scriptedPort({ '*IDN?\n': 'PSU\n', 'SYST:ERR?\n': '0\n' });
    const commands = { set: 'V{output} {volts}' };
    const { ok, codes } = await diagnose({
      driver: 'scpi',
      port,
      timeoutMs: 20,
      ...HMP4040,
      identity: 'PSU',
      commands,
    });
    expect([ok, codes]).toEqual([true, expect.arrayContaining(['output-state'])]);
  });

  it.each([
    [undefined, true],
    ['quad-ad5780', true],
    ['giga', false],
    ['ad5764', false],
  ])('says whether opening an OpenDACs box of model %s may zero it', async (model, warns) => {
    const { entry } = await boxHolding('opendacs', { model }, 0);
    expect((await diagnose(entry)).codes.includes('opening')).toBe(warns);
  });

  it('fails an overload', async () => {
    const { entry, emulator } = await boxHolding('stahl', {}, 0);
    await emulator.inject('overload');
    const { failure, codes } = await diagnose(entry);
    expect(failure).toMatchObject({ code: 'overload', advice: expect.stringContaining('short circuit') });
    expect(codes).toContain('tolerance');
  });

  it('fails a box that proves too small, with the line of the rig', async () => {
    const { port } = scriptedPort({ 'IDN\r': 'HV100 200 8 b\r' });
    const { failure } = await diagnose({ driver: 'stahl', port }, { wiring: { diodesInBiasChain: 24 } });
    expect(failure.message).toMatch(/^bench.json:1: layer needs 360 V, but source "box" reaches 200 V/);
  });

  it.each([
    ['', 'timeout', 'The rig says 9600 baud; Stahl boxes run at 115200 or 9600'],
    ['\xf8\x80\xfe', 'garbled', 'wrong baud rate'],
    ['NOP\r\n', 'wrong-device', 'no set command'],
  ])('explains the answer %j', async (reply, code, advice) => {
    const { port } = scriptedPort({ 'IDN\r': reply });
    const { failure, sent } = await diagnose({ driver: 'stahl', port, baud: 9600, timeoutMs: 10 });
    expect(failure).toMatchObject({ code, advice: expect.stringContaining(advice) });
    expect(sent).toEqual(['IDN\r', 'IDN\r']);
  });

  it('explains a port that is in use, and goes on to the analyser', async () => {
    const { entry, sourceFor } = await boxHolding('qdac2', {}, 0);
    await sourceFor().connect(() => {});
    const analyser = { driver: 'nanovna-h', port: 'emulator', attachment: 'divider', timeoutMs: 10_000 };
    const { failure, findings } = await diagnose(entry, { analyser });
    expect(failure).toMatchObject({ code: 'locked', advice: expect.stringContaining('Close the other program') });
    const seen = findings.filter(({ subject }) => subject === 'analyser').map(({ level, code }) => `${level} ${code}`);
    expect(seen).toEqual(['ok identified', 'note reach']);
  });

  it('tells a missing permission from a missing port, and a network from a cable', async () => {
    const advise = async (code, port) =>
      (await explainFailure(new DeviceError(code, ''), { driver: 'qdac2', port })).advice;
    expect(await advise('permission', 'PORT')).toContain('dialout');
    expect(await advise('not-found', 'PORT')).toContain('tcda ports');
    expect(await advise('not-found', 'tcp://127.0.0.1:5025')).toContain('host and the port number');
  });
});

it.each([
  ['the step limit', {}, 2, 1.2 * (2 + 15 * 10)],
  ['the wire', {}, 23, 1.2 * (23 + 15 * 2 * 23)],
  ['a faster ramp for a stop', { stopSlewVPerS: 500 }, 23, 1.2 * (23 + 3 * 2 * 23)],
])('the worst-case stop time follows %s', async (_, timing, setMs, expectedMs) => {
  const text = JSON.stringify({ formatVersion: 1, simulation: {}, array: { rows: 1 }, timing });
  const rig = await parseRig(text, 'rig.json');
  expect(worstStopMs(rig.channels, rig.timing, 1e-3, setMs)).toBeCloseTo(expectedMs, 6);
});
