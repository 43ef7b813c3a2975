import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  calibrateFromFiles,
  holdStates,
  statesToTake,
  writeBiasStates,
} from '../../../../controller/procedures/calibration/by-files.js';
import { listCalibrations } from '../../../../controller/procedures/calibration/catalogue.js';
import { readSweep } from '../../../../controller/procedures/calibration/sweep-files.js';
import { scratchDir, scratchFile } from '../../../support/scratch.js';
import { quickRig } from '../../../support/simulated-bench.js';
import { flawedBench, saveSweeps, stationOn } from './bench.js';

async function listed(analyser = {}) {
  const bench = await flawedBench({ driver: 'files', ...analyser });
  const folder = join(bench.dataDir, 'sweeps');
  return { bench, folder, list: writeBiasStates(bench, folder) };
}

/** As a bench analyser saves it: two ports, with the array on the second, dB and degrees, and a point below the band. */
function asTwoPort(_, { frequencyHz, re, im }, number) {
  const rows = frequencyHz.map((hz, i) => {
    const polar = `${20 * Math.log10(Math.hypot(re[i], im[i]))} ${(Math.atan2(im[i], re[i]) * 180) / Math.PI}`;
    return `${hz / 1e6} 0 0 -90 0 -90 0 ${polar}`;
  });
  const text = ['\ufeff! Saved', '# MHZ S DB R 50', '300 0 0 -90 0 -90 0 -1 0', ...rows].join('\r\n');
  return [`STATE${number}.S2P`, Buffer.from(text, 'utf16le')];
}

describe('calibrating from Touchstone files', () => {
  it('stores nothing if the fitted diodes have no room for the power, and names a power that would work', async () => {
    const { bench, folder } = await listed();
    saveSweeps(bench.rig, folder);
    const rig = { ...bench.rig, design: { ...bench.rig.design, powerDbm: 30 } };
    await expect(calibrateFromFiles({ ...bench, rig }, folder)).rejects.toMatchObject({
      code: 'no_room',
      message: expect.stringMatching(/^With the diodes as fitted.* [\d.]+ dBm would have room.*sweeps are kept/),
    });
    expect(listCalibrations(bench).calibrations).toEqual([]);
  });

  it('lists each channel’s volts at the source, the array and the diode, with no bias past its range', async () => {
    const rig = await quickRig({
      sources: [{ name: 'box', driver: 'simulated', maxV: 200 }],
      channels: [
        {
          name: '=layer',
          group: 'layer',
          source: 'box',
          output: 3,
          diodesInBiasChain: 24,
          amplifierGain: 2,
          maxV: 360,
        },
        { name: 'tips', group: 'coupling', source: 'box', output: 4, maxV: 15 },
      ],
    });
    const folder = scratchDir();
    const { states } = writeBiasStates({ rig, dataDir: scratchDir() }, folder);
    const [header, ...rows] = readFileSync(join(folder, 'states.csv'), 'utf8').trim().split('\n');
    const diodeV = states[0].bias.layer;
    expect(header).toBe('file,channel,source,output,sourceV,arrayV,diodeV');
    expect(rows).toHaveLength(2 * 26);
    expect(rows[0].split(',').slice(0, 4)).toEqual(['state-01.s1p', "'=layer", 'box', '3']);
    expect(rows[0].split(',').slice(4).map(Number)).toEqual([12, 24, 1].map((n) => expect.closeTo(n * diodeV, 5)));
    expect(rows.map((row) => Number(row.split(',')[6])).filter((volts) => !(volts > 0.1 && volts < 14.3))).toEqual([]);
    expect(() => writeBiasStates({ rig, dataDir: scratchDir() }, folder)).toThrow(/is in use/);
  });

  it('fits files as an analyser really saves them', async () => {
    const { bench, folder } = await listed({ testPort: 2 });
    saveSweeps(bench.rig, folder, asTwoPort);
    const record = await calibrateFromFiles(bench, folder);
    expect(record).toMatchObject({ analyser: 'Touchstone files', band: { lowHz: 1e9, highHz: 5e9 } });
    expect(record.fit.residual).toBeLessThan(record.fit.nominalResidual / 5);
    expect(listCalibrations(bench).active).toBe(record.name);
  });

  it('renormalises to 50 Ω, and thins a long sweep', () => {
    const rows = Array.from({ length: 10_001 }, (_, i) => `${1e9 + 4e5 * i} 0 0`);
    const { frequencyHz, re } = readSweep(scratchFile('1.s1p', `# Hz S RI R 75\n${rows.join('\n')}`), {
      lowHz: 1e9,
      highHz: 5e9,
    });
    expect(frequencyHz).toHaveLength(1429);
    expect(re[0]).toBeCloseTo(0.2, 12);
  });

  const coarse = (fromGHz) =>
    `# GHz S RI R 50\n${Array.from({ length: 11 }, (_, i) => `${fromGHz + i / 10} 0 0`).join('\n')}`;
  const editList = (at, change) => writeFileSync(at('states.json'), change(readFileSync(at('states.json'), 'utf8')));
  it.each([
    ['a missing sweep', (at) => rmSync(at('state-07.s1p')), /lacks 1 of its 40 sweeps: state-07\.s1p/],
    ['two files for one state', (at) => copyFileSync(at('state-07.s1p'), at('7.s1p')), /both 7\.s1p and state-07\.s1p/],
    ['other frequencies', (at) => writeFileSync(at('state-07.s1p'), coarse(1)), /state-07\.s1p: its frequencies/],
    ['another band', (at) => writeFileSync(at('state-07.s1p'), coarse(6)), /state-07\.s1p: 0 of its points/],
    ['a damaged file', (at) => writeFileSync(at('state-07.s1p'), '# GHz S RI\n1 0.5 x'), /state-07\.s1p:2/],
    ['no list', (at) => rmSync(at('states.json')), /nothing says what bias/],
    ['another rig’s list', (at) => editList(at, (text) => text.replace(/("fingerprint": ")/, '$10')), /another design/],
    ['another attachment', (at) => editList(at, (text) => text.replace('divider', 'coupler')), /is on a coupler/],
    [
      'a state with no bias',
      (at) => editList(at, (text) => text.replace(/("state-05"[^}]*)"layer"/, '$1"other"')),
      /state-05.*"layer"/,
    ],
  ])('refuses %s by name', async (_, spoil, message) => {
    const { bench, folder } = await listed({ attachment: 'divider', points: 21 });
    saveSweeps(bench.rig, folder);
    spoil((name) => join(folder, name));
    await expect(calibrateFromFiles(bench, folder)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  it('holds each state that has no sweep yet, and says so if one does not hold', async () => {
    const { bench, folder, list } = await listed();
    writeFileSync(join(folder, 'state-25.s1p'), '');
    const states = statesToTake(bench, folder, 24).slice(0, 2);
    expect(states.map(({ name }) => name)).toEqual(['state-24', 'state-26']);

    const station = await stationOn(bench);
    const moved = [];
    await holdStates(station, states, async () => {
      const { channels } = station.controller.state.plan;
      moved.push(
        channels
          .filter(({ group, volts }) => Math.abs(volts - list.states[0].bias[group]) > 0.01)
          .map(({ name }) => name),
      );
    });
    expect(moved).toEqual([['layer-4'], ['layer-6']]);
    await expect(holdStates(station, states, () => station.controller.stop())).rejects.toMatchObject({
      code: 'bias_moved',
    });
  });
});
