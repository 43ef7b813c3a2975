import { describe, expect, it } from 'vitest';
import { scpiDriver } from '../../../../hal/sources/scpi/driver.js';
import { scpiEmulator } from '../../../../hal/sources/scpi/emulator.js';
import { HMP4040, scpiOptions } from '../../../../hal/sources/scpi/options.js';
import { fill } from '../../../../hal/sources/scpi/templates.js';
import { talkTo } from '../../../support/emulated-box.js';
import { scriptedSource } from '../../../support/scripted-port.js';

const withCommands = (commands) => ({ ...HMP4040, commands: { ...HMP4040.commands, ...commands } });

async function connected(script = {}, options = HMP4040) {
  const box = scriptedSource(scpiDriver, options, {
    '*IDN?\n': 'HAMEG,HMP4040,055310003,HW50020001/SW2.41\n',
    'SYST:ERR?\n': '0, "No error"\n',
    'INST:NSEL?\n': '1\n',
    ...script,
  });
  const info = await box.connect();
  return { ...box, info, connecting: box.sent.splice(0) };
}

describe('the SCPI driver, on literal bytes', () => {
  it('connects with queries alone, and empties the error queue', async () => {
    const { info, connecting } = await connected({ 'SYST:ERR?\n': ['-100, "Command error"\n', '+0,"No error"\r\n'] });
    expect(info).toMatchObject({ outputs: [1, 2, 3, 4], minV: 0, maxV: 32, stepV: 0.001, readBack: 'measured' });
    expect(connecting.filter((request) => !request.endsWith('?\n'))).toEqual([]);
    expect(connecting.slice(-2)).toEqual(['SYST:ERR?\n', 'SYST:ERR?\n']);
  });

  it('selects, confirms, sets and asks for errors', async () => {
    const { source, sent } = await connected({ 'MEAS:VOLT?\n': '1.25000E+01\n' });
    await source.write(new Map([[1, 12.5004]]));
    expect(sent).toEqual(['INST:NSEL 1\n', 'INST:NSEL?\n', 'VOLT 12.5\n', 'SYST:ERR?\n']);
    expect(await source.read([1])).toEqual(new Map([[1, 12.5]]));
  });

  it('sends no level when another output is selected', async () => {
    const { source, sent } = await connected();
    await expect(source.write(new Map([[2, 30]]))).rejects.toThrow('did not select output 2');
    expect(sent).toEqual(['INST:NSEL 2\n', 'INST:NSEL?\n']);
  });

  it('enables an output once, and only after its level was taken', async () => {
    const options = withCommands({ selected: false, enable: ['OUTP:SEL 1', 'OUTP:GEN 1'] });
    const { source, sent, script } = await connected({}, options);
    script['SYST:ERR?\n'] = ['-100, "Command error"\n', '0, "No error"\n'];
    await expect(source.write(new Map([[1, 1]]))).rejects.toMatchObject({ code: 'rejected' });
    await source.write(new Map([[1, 2]]));
    await source.write(new Map([[1, 3]]));
    const acts = sent.filter((request) => /^(VOLT|OUTP)/.test(request)).join('');
    expect(acts).toBe('VOLT 1\nVOLT 2\nOUTP:SEL 1\nOUTP:GEN 1\nVOLT 3\n');
  });

  it('drives a supply that names the output in the command, and cannot be read', async () => {
    const options = { ...HMP4040, identity: 'psu (2)', lineEnd: 'crlf', commands: { set: 'VOLT {volts},(@{output})' } };
    const { source, sent, info } = await connected({ '*IDN?\r\n': 'PSU (2)\r\n', 'SYST:ERR?\r\n': '0\r\n' }, options);
    await source.write(new Map([[3, 10]]));
    expect(sent).toEqual(['VOLT 10,(@3)\r\n', 'SYST:ERR?\r\n']);
    expect([info.readBack, await source.read([1, 3])]).toEqual(['acknowledged', new Map([[3, 10]])]);
  });

  it('refuses another model', async () => {
    await expect(connected({ '*IDN?\n': 'HAMEG,HMP2020,1,HW5\n' })).rejects.toMatchObject({ code: 'wrong-device' });
  });
});

describe('SCPI templates', () => {
  it.each([
    [{ set: 'VOLT {volts}\nOUTP 1' }, 'one line'],
    [{ set: 'VOLT {volts}\rOUTP 1' }, 'one line'],
    [{ set: 'VOLT {volts}\u010aOUTP 1' }, 'printable ASCII'],
    [{ set: 'VOLT {volts};OUTP 1' }, 'one command'],
    [{ set: 'VOLT {name}' }, 'no placeholder but'],
    [{ set: 'VOLT 32' }, '{volts} once'],
    [{ set: 'VOLT? {volts}' }, 'not be a query'],
    [{ read: 'VOLT 32' }, 'must be a query'],
    [{ read: 'VOLT 32 ?' }, 'must be a query'],
    [{ identify: '*RST' }, 'must be a query'],
    [{ select: 'VOLT {output}' }, 'only choose an output'],
    [{ select: undefined }, 'must hold {output}, or follow a select'],
    [{ enable: ['VOLT {volts}'] }, 'must not hold {volts}'],
  ])('refuses %j', (commands, words) => {
    const { error } = scpiOptions.safeParse(withCommands(commands));
    expect(error.issues.map(({ message }) => message).join()).toContain(words);
  });

  it('are filled with plain decimals', () => {
    expect([0, 100, 1e-7, -2.5].map((volts) => fill('{volts}', 1, volts))).toEqual(['0', '100', '0.0000001', '-2.5']);
  });
});

it('the HMP emulator, on literal bytes, puts out nothing until both switches are on', () => {
  const { ask, terminalsV } = talkTo(scpiEmulator, scpiOptions.parse(withCommands({ enable: ['OUTP:GEN 1'] })));
  expect(ask('*IDN?\n')).toMatch(/^HAMEG,HMP4040,\d+,HW50020001\/SW2\.41\n$/);
  expect(ask('SYST:REM\nINST:NSEL 2;:VOLT 12.5\nCURR 0.01\nOUTP:SEL 1\nVOLT?\nMEAS:VOLT?\n')).toBe('12.500\n0.000\n');
  expect(ask('OUTP:GEN 1\nMEAS:VOLT?;CURR?\nSYST:ERR?\n')).toBe('12.500;0.0000\n0, "No error"\n');
  expect(ask('VOLT 32.06\nSYST:ERR?\n')).toBe('-222, "Data out of range"\n');
  expect([terminalsV.get(1), terminalsV.get(2)]).toEqual([0, 12.5]);
});
