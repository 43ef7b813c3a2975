import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import Ajv from 'ajv';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { loadRig } from '../../controller/config/rig/load.js';
import { diagnoseRig } from '../../controller/procedures/doctor/doctor.js';
import { interview } from '../../controller/procedures/init/interview.js';
import { writeWorkingFolder } from '../../controller/procedures/init/working-folder.js';
import { compileProgram } from '../../controller/procedures/programs/compile.js';
import { loadProgram } from '../../controller/procedures/programs/load.js';
import { runTcda, TCDA } from '../support/command.js';
import { findPython, ROOT } from '../support/environment.js';
import { scripted } from '../support/respondent.js';
import { scratchDir } from '../support/scratch.js';

const PYTHON = findPython('pty');
const REAL = ['drive', 'real'];

async function initWith(script, name = 'bench') {
  const [folder, person] = [join(scratchDir(), name), scripted(script)];
  await writeWorkingFolder(folder, await interview(person, ['/dev/serial/by-id/usb-box']));
  expect(person.left).toEqual([]);
  return { folder, refusals: person.refusals, rig: await loadRig(join(folder, 'rig.yaml')) };
}

describe('tcda init', () => {
  it('writes a bench of emulators with the safe options on, and files that fit the schemas they name', async () => {
    const folder = join(scratchDir(), 'new', 'my bench');
    const { code, stdout } = await runTcda(['init', folder, '--yes', '--json']);
    expect(code).toBe(0);
    expect(JSON.parse(stdout).files).toContain(join(folder, 'plan.yaml'));
    const texts = ['rig', 'plan', 'program'].map((name) => readFileSync(join(folder, `${name}.yaml`), 'utf8'));
    expect(parse(texts[0])).toMatchObject({
      name: 'my bench',
      powerDbm: 0,
      permitMaxVswr: 3,
      keepStop: true,
      sources: [{ port: 'emulator', identity: 'BS000' }],
    });
    for (const text of texts) {
      const schema = JSON.parse(
        readFileSync(join(folder, /^# yaml-language-server: \$schema=(.*)/.exec(text)[1]), 'utf8'),
      );
      const ajv = new Ajv({ strict: false, logger: false });
      expect(ajv.validate(schema, parse(text)), ajv.errorsText()).toBe(true);
    }
  });

  it('replaces nothing, and does not wait for answers where there is no terminal', async () => {
    const folder = scratchDir();
    symlinkSync(join(folder, 'nowhere'), join(folder, 'plan.yaml'));
    const [taken, unasked] = await Promise.all([
      runTcda(['init', folder, '--yes']),
      runTcda(['init', join(folder, 'sub')]),
    ]);
    expect(taken).toMatchObject({ code: 2, stderr: expect.stringContaining('already has plan.yaml') });
    expect(unasked).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') });
    expect(readdirSync(folder)).toEqual(['plan.yaml']);

    const [other, answers] = [scratchDir(), await interview(scripted([]), [])];
    mkdirSync(join(other, 'schemas'));
    writeFileSync(join(other, 'schemas', 'rig.schema.json'), 'mine');
    await writeWorkingFolder(other, answers);
    expect(readFileSync(join(other, 'schemas', 'rig.schema.json'), 'utf8')).toBe('mine');
    await expect(writeWorkingFolder(join(other, 'rig.yaml'), answers)).rejects.toMatchObject({ name: 'InputError' });
  });

  it('spreads lines over sources, asks again after an answer that will not do, and keeps text as text', async () => {
    const name = 'a: #b, {c}';
    const { rig, refusals } = await initWith(
      [
        REAL,
        ['RF power', '10W'],
        ['RF power', '2mW'],
        ['coupling: how many bias lines', '8'],
        ['kind of source', 'opendacs'],
        ['Its model', 'dual-ad5764'],
        ['Gain', '1'],
        ['Gain', '-2'],
        ['layer: how many bias lines', '8'],
        ['layer: how many diodes', '2,5'],
        ['layer: how many diodes', '24'],
        ['number of outputs', '4'],
        ['Its port', '/dev/x'],
        ['Its port', '/dev/x'],
        ['Its port', '/dev/y #1, z'],
      ],
      name,
    );
    expect(refusals).toEqual([
      expect.stringContaining('have room for about'),
      expect.stringContaining('The lines need 15 V, and would reach 10 V.'),
      expect.stringContaining('whole number'),
      expect.stringContaining('no other instrument'),
    ]);
    expect([rig.name, rig.design.powerDbm]).toEqual([name, 3.01]);
    expect(rig.sources.map(({ port }) => port)).toEqual(['/dev/x', '/dev/y #1, z', '/dev/serial/by-id/usb-box']);
    expect([0, 11, 12].map((index) => rig.channels[index])).toMatchObject([
      { name: 'coupling-1', source: 'opendacs-1', output: 0, amplifierGain: -2, row: 1 },
      { name: 'layer-4', source: 'stahl-2', output: 4, diodesInBiasChain: 24, maxV: 360 },
      { name: 'layer-5', source: 'stahl-3', output: 1, row: 5 },
    ]);
  });

  it("takes the outputs that reach without an amplifier, and never guesses an amplifier's gain", async () => {
    const { rig } = await initWith([REAL, ['kind of source', 'scpi'], ['Its model', 'E36312A']]);
    expect(rig.channels).toMatchObject([2, 3].map((output) => ({ output, amplifierGain: 1 })));
    await expect(initWith([REAL, ['kind of source', 'qdac2']])).rejects.toThrow('would reach 10 V');
  });

  it.each([
    [
      'qdac2',
      [
        ['Gain', '2'],
        ['Gain', '2'],
      ],
      'nanovna-v2',
      'prompt',
      'wide60',
    ],
    [
      'opendacs',
      [
        ['Its model', 'quad-ad5780'],
        ['Gain', '2'],
        ['Gain', '2'],
        ['Gain', '2'],
        ['Gain', '2'],
      ],
      'nanovna-h',
      'http',
      'wide70-dual',
    ],
    [
      'bias-board',
      [
        ['Its DAC', 'ad5372'],
        ['Gain', '3'],
        ['Gain', '3'],
      ],
      'scpi',
      'command',
      'movable-ground',
    ],
    [
      'scpi',
      [
        ['Its model', 'E36312A'],
        ['Gain', '1'],
        ['Gain', '1'],
        ['Gain', '3'],
      ],
      'files',
      'external',
      'wide70-stub',
    ],
    ['stahl', [['Its id', 'hv123']], 'none', 'none', 'wide70-start'],
  ])(
    'gives files that load and rehearse for %s %j, %s, %s and %s',
    async (source, more, analyser, beamformer, design) => {
      const { folder, rig } = await initWith([
        REAL,
        ['Which design', design],
        ['kind of source', source],
        ...more,
        ['analyser?', analyser],
        ['steers', beamformer],
        ['turntable', 'rotctld'],
      ]);
      const { spec, source: where } = loadProgram(join(folder, 'program.yaml'));
      compileProgram(spec, { ...rig.design, mounting: rig.mounting }, where);
      const { findings } = await diagnoseRig(await loadRig(join(folder, 'rig.yaml'), { emulate: true }));
      expect(findings.filter(({ level }) => level === 'fail')).toEqual([]);
    },
  );

  it.skipIf(!PYTHON)('asks at a terminal, and writes nothing if cancelled (needs python3)', async () => {
    const folder = scratchDir();
    const terminal = spawn(PYTHON, [join(ROOT, 'test/e2e/terminal.py'), process.execPath, TCDA, 'init', folder]);
    onTestFinished(() => void terminal.kill());
    let shown = '';
    terminal.stdout.on('data', (text) => (shown += text));
    for (const [question, keys] of [
      ['Real instruments', '\r'],
      ['wide70-start', '\r'],
      ['0dBm', 'lots\r'],
      ['Give a power', '\x03'],
    ]) {
      await expect.poll(() => stripVTControlCharacters(shown), { timeout: 60_000 }).toContain(question);
      terminal.stdin.write(keys);
    }
    expect(await once(terminal, 'close')).toEqual([1, null]);
    expect(readdirSync(folder)).toEqual([]);
  });
});
