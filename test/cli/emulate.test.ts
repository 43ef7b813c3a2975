import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { emulateBench } from '../../controller/procedures/emulation/bench.js';
import { parseBenchCommand, parseTimedCommand } from '../../controller/procedures/emulation/bench-commands.js';
import { DEVICE_NAMES, rigOfDevice } from '../../controller/procedures/emulation/device-rig.js';
import { runTcda, startTcda } from '../support/command.js';
import { findTool } from '../support/environment.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

const rigText = (source, more = '') => `formatVersion: 1
design: wide70-start
sources: [{ name: box, timeoutMs: 10000, ${source} }]
channels:
  - { name: layer, group: layer, source: box, output: 1 }
  - { name: tips, group: coupling, source: box, output: 2 }
${more}`;

async function emulate(args) {
  const running = startTcda(['emulate', '--json', ...args]);
  onTestFinished(() => running.stop());
  const [line] = await running.waitFor(/^\{"devices".*\}$/m);
  return { ...running, devices: JSON.parse(line).devices, type: (text) => running.child.stdin.write(`${text}\n`) };
}

describe('tcda emulate', () => {
  it('serves the box asked for, with faults by flag and typed, and tcda doctor sees them', async () => {
    const box = await emulate(['stahl', '--tcp', '--set', 'fullScaleV=40', '--fault', 'drift output=2 volts=-3']);
    const rig = scratchFile('bench.yaml', rigText(`driver: stahl, port: "${box.devices[0].port}"`));
    const sick = await runTcda(['doctor', '--rig', rig, '--trace']);
    expect(sick.code).toBe(1);
    expect(sick.stdout).toMatch(/ok +box +BS123 040 16 b/);
    expect(sick.stdout).toMatch(/FAIL +box +tips holds -3 V/);
    expect(sick.stderr).toContain('box > IDN\\r');

    box.type('unplgu\nclear');
    await box.waitFor(/Did you mean \\?"unplug[\s\S]*box: clear/);
    const well = await runTcda(['doctor', '--rig', rig, '--json']);
    expect([well.code, JSON.parse(well.stdout).ok]).toEqual([0, true]);
    box.type('quit');
    expect((await box.finished).code).toBe(0);
  });

  it.skipIf(!findTool('socat'))(
    "serves a bench at the rig's own ports, past the end of its input (needs socat)",
    async () => {
      const [rig, hv, vna] = ['bench.yaml', 'hv', 'vna'].map(
        (
          (dir) => (name) =>
            join(dir, name)
        )(scratchDir()),
      );
      const analyser = `analyser: { driver: litevna, port: ${vna}, attachment: divider, timeoutMs: 10000 }`;
      writeFileSync(rig, rigText(`driver: stahl, port: ${hv}`, analyser));
      const bench = await emulate(['--rig', rig, '--fault', 'split@10ms']);
      bench.child.stdin.end();
      expect(bench.devices.map(({ port }) => port)).toEqual([hv, vna]);
      await bench.waitFor(/box: split/);
      const { code, stdout } = await runTcda(['doctor', '--rig', rig]);
      expect(stdout).toMatch(/ok +analyser +LiteVNA/);
      expect([code, (await bench.stop('SIGINT')).code, existsSync(hv), existsSync(vna)]).toEqual([0, 0, false, false]);
    },
  );

  it('exits 2 on a fault that it does not know, before it serves', async () => {
    const { code, stdout, stderr } = await runTcda(['emulate', 'qdac2', '--tcp', '--fault', 'fire']);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('There is no command "fire"');
  });
});

describe('an emulated bench', () => {
  async function benchOf(device) {
    const bench = await emulateBench(await rigOfDevice(device, []), { on: 'memory' });
    onTestFinished(() => bench.close());
    return { bench, run: async (line) => parseBenchCommand(bench, line)() };
  }

  it.each(DEVICE_NAMES)('can be a lone %s', async (device) => {
    expect((await benchOf(device)).bench.devices.map(({ driver }) => driver)).toEqual([device.replace('-vna', '')]);
  });

  it('takes orders for its outputs, its array and its analyser', async () => {
    const source = await benchOf('qdac2');
    await source.run('DRIFT output=2 volts=1,5V');
    expect(await source.run('status')).toContain('output 2 at 1.5 V');
    const { bench, run } = await benchOf('litevna');
    await run('steer -30 10');
    await run('connect short');
    expect([bench.array.direction, bench.testPort.connected]).toEqual([{ thetaDeg: 30, phiDeg: 190 }, 'short']);
    const healthy = bench.array.tuningAt(27, { layer: 2, coupling: 2 });
    await run('open-diode layer-4');
    expect(bench.array.tuningAt(27, { layer: 2, coupling: 2 })).not.toEqual(healthy);
    await run('mend');
    expect(bench.array.tuningAt(27, { layer: 2, coupling: 2 })).toEqual(healthy);
  });

  it.each([
    ['drift 2', 'KEY=VALUE'],
    ['drift volt=2', 'Did you mean "volts"'],
    ['unplug device=hv', 'no device "hv"'],
    ['unplug@soon', 'time after "@"'],
    ['steer 80 0', 'from -70 to 70'],
    ['connect open', 'no analyser'],
    ['dead-channel', 'no channel'],
  ])('refuses the order %j', async (line, words) => {
    const { bench } = await benchOf('stahl');
    expect(() => parseTimedCommand(bench, line)).toThrow(words);
  });

  it('refuses a device or a setting that does not exist', async () => {
    await expect(rigOfDevice('qdac', [])).rejects.toThrow('Did you mean "qdac2"');
    await expect(rigOfDevice('opendacs', ['model=uno'])).rejects.toThrow('ad5764');
  });
});
