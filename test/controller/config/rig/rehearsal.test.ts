import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadRig, parseRig } from '../../../../controller/config/rig/load.js';
import { diagnoseRig } from '../../../../controller/procedures/doctor/doctor.js';
import { casesOf } from '../../../../controller/procedures/hil/cases.js';
import { parseHilPlan } from '../../../../controller/procedures/hil/plan.js';
import { runHil } from '../../../../controller/procedures/hil/run.js';
import { parkRig } from '../../../../controller/procedures/park-rig.js';
import { measureOnce } from '../../../../controller/station/analyser/analyser.js';
import { standardsPath, takeStandards } from '../../../../controller/station/analyser/standards.js';
import { BenchMemory } from '../../../../controller/station/bias/bench-memory.js';
import { openStation } from '../../../../controller/station/station.js';
import { registerDriver } from '../../../../hal/sources/drivers.js';
import { runTcda } from '../../../support/command.js';
import { ROOT } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';

function benchText(source, { outputs = [1, 2], line = {}, ...more } = {}) {
  return JSON.stringify({
    formatVersion: 1,
    design: 'wide70-start',
    timing: { diodeSlewVPerS: 'off', settleMs: 0 },
    sources: [{ name: 'box', port: '/no/such/port', ...source }],
    channels: ['layer', 'coupling'].map((group, i) => ({
      name: group,
      group,
      source: 'box',
      output: outputs[i],
      ...line,
    })),
    ...more,
  });
}

const rehearse = (source, more?) => parseRig(benchText(source, more), 'bench.yaml', { emulate: true });

async function stationOf(rig, dataDir = scratchDir()) {
  const station = await openStation({ rig, dataDir, onNotice: () => {} });
  onTestFinished(() => station.close());
  return station;
}

/** A loopback port that stands for a real instrument, and counts who calls. */
async function watchedPort() {
  const calls = [];
  const server = createServer((socket) => calls.push(socket.destroy())).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { calls, address: `127.0.0.1:${server.address().port}` };
}

registerDriver('home-made', {
  create: () => expect.fail('the real driver was made'),
  knownRange: () => ({ outputs: [0, 1, 2], minV: -5, maxV: 25 }),
});

const doubled = { line: { amplifierGain: 2 } };
const HAND_MADE = {
  driver: 'scpi',
  identity: 'ACME,PS-600,77',
  firstOutput: 101,
  outputs: 6,
  maxV: 600,
  commands: {
    connect: ['SYST:RWL'],
    set: 'SOUR:VOLT {volts},(@{output})',
    read: 'MEAS:VOLT? (@{output})',
    enable: ['OUTP ON,(@{output})'],
    state: 'OUTP? (@{output})',
  },
};
const UNENDED = {
  driver: 'scpi',
  identity: 'TENMA 72-2940',
  outputs: 2,
  maxV: 60,
  stepV: 0.01,
  lineEnd: 'none',
  levelWidth: 5,
  readBack: 'measured',
  commands: {
    set: 'VSET{output}:{volts}',
    setPoint: 'VSET{output}?',
    read: 'VOUT{output}?',
    enable: ['OUT1'],
    state: { query: 'STATUS?', format: 'byte', onBits: [6, 7] },
    errors: false,
  },
};
const SELECTING = {
  driver: 'scpi',
  identity: 'HMP4040',
  outputs: 4,
  maxV: 32,
  commands: { select: 'INST OUT{output}', set: 'VOLT {volts}', read: 'MEAS:VOLT?', state: false },
};

describe('a rehearsal', () => {
  it.each([
    [{ driver: 'stahl' }, {}, 'BS123 020 04 b'],
    [{ driver: 'stahl', identity: 'hv07' }, { outputs: [1, 20], line: { diodesInBiasChain: 40 } }, 'HV073 600 20 b'],
    [{ driver: 'stahl', identity: 'HV014 400 08 u' }, {}, 'HV014 400 08 u'],
    [{ driver: 'stahl', identity: '014', fullScaleV: 40, firstOutput: 0 }, { outputs: [0, 4] }, 'BS014 040 08 b'],
    [{ driver: 'qdac2', identity: 'QDAC-II, A17, 13-1.57' }, doubled, 'QDevil, QDAC-II, A17, 13-1.57'],
    [{ driver: 'opendacs', identity: 'DCBOX_DUAL' }, { ...doubled, outputs: [0, 7] }, 'DCBOX_DUAL_AD5764'],
    [{ driver: 'opendacs', identity: 'MAPLE' }, doubled, 'DCBOX_QUAD_AD5780(MAPLE)'],
    [{ driver: 'bias-board', identity: '1a2b3c4d' }, { ...doubled, outputs: [0, 39] }, '1a2b3c4d with AD5370'],
    [{ driver: 'scpi', model: 'DP832', identity: 'DP8C2046' }, {}, 'DP832,DP8C2046'],
    [{ driver: 'bias-board', dac: 'ltc2688' }, { line: { amplifierGain: -2 } }, 'with LTC2688'],
    [{ driver: 'bias-board' }, {}, 'with LTC2688'],
    [{ driver: 'scpi', model: 'DP832', commands: { connect: ['SYST:BEEP OFF'] } }, {}, 'DP832'],
    [HAND_MADE, { outputs: [101, 106], line: { diodesInBiasChain: 40 } }, 'ACME,PS-600,77'],
    [UNENDED, {}, 'TENMA 72-2940'],
    [SELECTING, {}, 'HMP4040'],
    [{ driver: 'home-made' }, { outputs: [0, 2] }, 'Simulated 16-bit source, 3 outputs'],
  ])('gives source %j its identity, outputs and range', async (source, wiring, identity) => {
    const station = await stationOf(await rehearse(source, wiring));
    await station.controller.setBias({ bias: { layer: 15, coupling: 3 } });
    expect(station.identities.get('box')).toContain(identity);
    const chain = wiring.line?.diodesInBiasChain ?? 1;
    const readV = station.controller.state.channels.map(({ readBackV }) => readBackV / chain);
    expect(readV).toEqual([expect.closeTo(15, 1), expect.closeTo(3, 1)]);
  });

  it('shows the faults of a supply that the rig describes by hand', async () => {
    const { controller, simulation } = await stationOf(await rehearse(HAND_MADE, { outputs: [101, 106] }));
    await controller.scan({ thetaDeg: 0, phiDeg: 0 });
    await simulation.emulators.get('box').inject('off', { output: 106 });
    await expect.poll(() => controller.state.fault?.code, { timeout: 60_000 }).toMatch(/output-off|drift/);
  });

  it('still refuses a box that the rig says is too small', async () => {
    const rig = await rehearse({ driver: 'stahl', identity: 'BS001 005 16 b' });
    await expect(stationOf(rig)).rejects.toThrow('needs 15 V, but source "box" reaches 5 V');
  });

  it.each(readdirSync(join(ROOT, 'examples', 'rigs')))('passes the doctor with %s', async (name) => {
    const { findings, backend } = await diagnoseRig(
      await loadRig(join(ROOT, 'examples', 'rigs', name), { emulate: true }),
    );
    expect(findings.filter(({ level }) => level === 'fail')).toEqual([]);
    expect(backend).not.toBe('hardware');
  });

  it.each([
    { driver: 'litevna' },
    { driver: 'nanovna-v2' },
    { driver: 'nanovna-h' },
    { driver: 'scpi', dialect: 'pna', testPort: 4, maxHz: '26.5GHz' },
    { driver: 'scpi', dialect: 'librevna', testPort: 2 },
  ])('measures with analyser %j', async (analyser) => {
    const more = { analyser: { ...analyser, port: '/no/such/analyser', attachment: 'coupler', points: 11 } };
    const station = await stationOf(await rehearse({ driver: 'home-made' }, more));
    await station.controller.scan({ thetaDeg: 0, phiDeg: 0 });
    const { corrected } = await measureOnce(station, { band: '1GHz:2GHz' });
    expect(Math.max(...corrected.re.map((re, i) => Math.hypot(re, corrected.im[i])))).toBeLessThan(0.5);
  });

  const GAIN =
    'formatVersion: 1\nsteps: [{ name: gain, check: gain, angles: [{ thetaDeg: 60, phiDeg: 90 }], limits: { maxGainErrorDb: 0.5 } }]';

  it.each(['http', 'command', 'external'])('reaches no instrument, with beamformer %s', async (driver) => {
    const { calls, address } = await watchedPort();
    const mark = join(scratchDir(), 'ran');
    const keys = {
      http: { url: `http://${address}/steer` },
      command: { command: [process.execPath, '-e', 'fs.writeFileSync(process.argv[1], "")', mark] },
    };
    const rig = await rehearse(
      { driver: 'stahl', port: `tcp://${address}` },
      {
        analyser: {
          driver: 'scpi',
          port: `tcp://${address.replace('127.0.0.1', 'localhost')}`,
          attachment: 'coupler',
          points: 11,
        },
        beamformer: { driver, ...keys[driver] },
        turntable: { driver: 'rotctld', port: `tcp://${address}`, broadsideDeg: 400, phiDeg: 90, settleMs: 0 },
      },
    );
    expect((await diagnoseRig(rig)).ok).toBe(true);
    const result = await runHil(await stationOf(rig), parseHilPlan(GAIN, 'plan'), { outDir: scratchDir() });
    expect(result).toMatchObject({ passed: true, backend: 'emulated' });
    expect([calls, existsSync(mark)]).toEqual([[], false]);
  });

  it("takes standards that the real bench's analyser will not find", async () => {
    const more = { analyser: { driver: 'litevna', port: '/no/such/analyser', attachment: 'coupler' } };
    const [dataDir, rig, asked] = [scratchDir(), await rehearse({ driver: 'stahl' }, more), []];
    await takeStandards({ rig, dataDir }, (name) => void asked.push(name));
    expect(asked).toEqual(['open', 'short', 'load']);
    const real = await parseRig(benchText({ driver: 'stahl' }, more), 'bench.yaml');
    expect([rig, real].map((whose) => existsSync(standardsPath(dataDir, whose)))).toEqual([true, false]);
  });

  it('lacks what the real bench lacks', async () => {
    const analyser = { driver: 'litevna', port: 'COM9', attachment: 'coupler' };
    const check = async (more) => casesOf(parseHilPlan(GAIN, 'plan'), await rehearse({ driver: 'stahl' }, more));
    await expect(check({ analyser })).rejects.toThrow('no beamformer');
    await expect(check({ analyser, beamformer: { driver: 'external' } })).rejects.toThrow('no turntable');
    await expect(measureOnce(await stationOf(await rehearse({ driver: 'stahl' })))).rejects.toThrow('no analyser');
  });

  it.each([
    ['--emulate', () => rehearse({ driver: 'stahl' }, { keepStop: true })],
    [
      'port: emulator',
      () => parseRig(benchText({ driver: 'stahl', port: 'emulator' }, { keepStop: true }), 'bench.yaml'),
    ],
    [
      'driver: simulated',
      () => parseRig(benchText({ driver: 'simulated', port: undefined }, { keepStop: true }), 'bench.yaml'),
    ],
  ])("keeps its stop apart from the real bench's, with %s", async (_, load) => {
    const [dataDir, rig] = [scratchDir(), await load()];
    const real = await parseRig(benchText({ driver: 'stahl' }, { keepStop: true }), 'bench.yaml');
    const memoryOf = (whose) => new BenchMemory(dataDir, whose, expect.fail);
    const station = await stationOf(rig, dataDir);
    await station.controller.stop();
    await station.close();
    await expect.poll(() => memoryOf(rig).wasStopped).toBe(true);
    expect(memoryOf(real)).toMatchObject({ wasStopped: false, sources: new Map() });

    await memoryOf(real).markStopped(true);
    await parkRig({ rig, dataDir, reset: true });
    expect([memoryOf(rig).wasStopped, memoryOf(real).wasStopped]).toEqual([false, true]);
  });

  it.each(['scan', 'hil'])('cannot be asked of a server by %s run', async (command) => {
    const { calls, address } = await watchedPort();
    const { code, stderr } = await runTcda([command, 'run', 'example', '--emulate', '--url', `http://${address}`]);
    expect([code, calls]).toEqual([2, []]);
    expect(stderr).toContain("cannot be used with option '--emulate'");
  });
});
