import { describe, expect, it } from 'vitest';
import { scpiDriver } from '../../../../hal/sources/scpi/driver.js';
import { HMP4040 } from '../../../../hal/sources/scpi/options.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const level = (output, volts) => new Map([[output, volts]]);

async function supply(identity, commands, script = {}, outputs = 3) {
  const options = { identity: identity.slice(0, 5), outputs, maxV: 30, commands };
  const box = scriptedSource(scpiDriver, options, { '*IDN?\n': `${identity}\n`, 'SYST:ERR?\n': '0\n', ...script });
  const info = await box.connect();
  box.sent.length = 0;
  return { ...box, info };
}

const SELECTING = { select: 'INST:NSEL {output}', selected: false, set: 'VOLT {volts}', read: 'VOLT?' };

describe('an output that is switched off, on literal bytes', () => {
  it.each([
    ['HAMEG,HMP4040,1,HW5', SELECTING, 'OUTP:SEL?', '1', '0'],
    ['HAMEG,HMP4040,1,HW5', SELECTING, 'OUTP:GEN?', '1', '0'],
    ['Keithley instruments, 2231A-30-3, 9, 1.0', SELECTING, 'CHAN:OUTP?', '1', '0'],
    ['Other supply', SELECTING, 'OUTP?', 'ON', 'OFF'],
    ['Keysight,E36312A', { set: 'VOLT {volts},(@{output})' }, 'OUTP? (@1)', '1', '0'],
    ['RIGOL,DP832', { set: ':SOUR{output}:VOLT {volts}' }, 'OUTP? CH1', 'ON', 'OFF'],
    ['RIGOL,DP832', { set: ':SOUR{output}:VOLT {volts}', enable: [':OUTP CH{output},ON'] }, ':OUTP? CH1', 'ON', 'OFF'],
    ['THURLBY,PL303-P', { set: 'V{output} {volts}', enable: ['I1 1', 'OP{output} 1'] }, 'OP1?', '1', '0'],
    ['Other supply', { set: 'V{output} {volts}', state: 'LIVE? {output}' }, 'LIVE? 1', '1', '0'],
  ])('%s with %j fails the check on %s', async (identity, commands, query, on, off) => {
    const others = identity.includes('HMP') ? { 'OUTP:SEL?\n': '1\n', 'OUTP:GEN?\n': '1\n' } : {};
    const { source, script } = await supply(identity, commands, {
      ...others,
      [`${query}\n`]: `${on}\n`,
      'VOLT?\n': '5\n',
    });
    await source.write(level(1, 5));
    await source.check();
    script[`${query}\n`] = `${off}\n`;
    expect(await source.read([1])).toEqual(level(1, 0));
    await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [1] });
    script[`${query}\n`] = `${on}\n`;
    await source.check();
    expect(await source.read([1])).toEqual(level(1, 5));
  });

  it.each(['', 'ERROR\n'])('goes unseen, with a note, if the query gets %j', async (reply) => {
    const errors = ['-113, "Undefined header"\n', '0\n'];
    const { source, info, sent } = await supply('Other supply', SELECTING, { 'OUTP?\n': reply, 'SYST:ERR?\n': errors });
    await source.write(level(1, 5));
    await source.check();
    expect(info.unseenOff).toContain('commands.state');
    expect(sent).not.toContain('OUTP?\n');
  });

  it('is still asked about after a connection on which the reply is lost', async () => {
    const { source, script, connect } = await supply('Other supply', SELECTING, { 'OUTP?\n': '1\n' });
    await source.write(level(1, 5));
    script['OUTP?\n'] = '';
    await connect();
    await expect(source.check()).rejects.toMatchObject({ code: 'timeout' });
  });

  it('is not switched on by a MEAS query to a Keithley 2400', async () => {
    const options = {
      identity: 'keithley',
      outputs: 1,
      maxV: 20,
      commands: { set: 'SOUR:VOLT {volts}', read: ':MEAS:VOLT?' },
    };
    const { connect, sent } = scriptedSource(scpiDriver, options, {
      '*IDN?\n': 'KEITHLEY INSTRUMENTS INC.,MODEL 2400,1234567,C30   Mar 17 2006 09:29:29/A02  /K/J\n',
      'SYST:ERR?\n': '0,"No error"\n',
    });
    await expect(connect()).rejects.toThrow("switches a Keithley 2400's output on");
    expect(sent).toEqual(['*IDN?\n']);
  });
});

it("does not blame a write for another output's error", async () => {
  const commands = { ...SELECTING, selected: 'INST:NSEL?', state: false };
  const { source, script } = await supply('Other supply', commands, { 'INST:NSEL?\n': '1\n' });
  await expect(source.write(level(2, 0))).rejects.toMatchObject({ code: 'rejected', outputs: [2] });
  script['SYST:ERR?\n'] = ['-222, "Data out of range"\n', '0\n'];
  await source.write(level(1, 0));
  await expect(source.check()).rejects.toThrow('-222');
  await source.check();
});

it('brings no stale set point onto a line through the general switch of an HMP', async () => {
  const commands = { ...HMP4040.commands, enable: ['OUTP:SEL 1', 'OUTP:GEN 1'] };
  const { emulator, terminalsV, sourceFor } = await emulatedBox('scpi', { ...HMP4040, commands });
  const source = sourceFor();
  await source.connect(() => {});
  await source.write(new Map([...level(1, 12), ...level(2, 14)]));
  await emulator.inject('off');
  await expect(source.check()).rejects.toMatchObject({ code: 'output-off', outputs: [1, 2] });
  await source.connect(() => {});
  await source.write(level(1, 1));
  expect(terminalsV.get(2)).toBe(0);
  await source.write(level(2, 2));
  await source.check();
  expect([terminalsV.get(1), terminalsV.get(2)]).toEqual([1, 2]);
});
