import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { diagnoseRig } from '../../../../controller/procedures/doctor/doctor.js';
import { measureOnce } from '../../../../controller/station/analyser/analyser.js';
import { openStation } from '../../../../controller/station/station.js';
import { analyserDevice } from '../../../../hal/analysers/analysers.js';
import { registerBeamformer } from '../../../../hal/beamformers/drivers.js';
import { serveDevice } from '../../../../hal/emulation/emulator.js';
import { testLoad } from '../../../support/emulated-analyser.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { scratchDir } from '../../../support/scratch.js';

const at = (thetaDeg) => ({ thetaDeg, phiDeg: 0 });
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
const QUICK = { formatVersion: 1, design: 'wide70-start', timing: { diodeSlewVPerS: 'off', heartbeatMs: 5 } };

const rigWith = (beamformer, more = {}, path = 'rig.json') =>
  parseRig(JSON.stringify({ ...QUICK, simulation: {}, beamformer, ...more }), path);

async function open(rig, options = {}) {
  const station = await openStation({ rig: await rig, ...options });
  onTestFinished(() => station.close().catch(() => {}));
  await station.controller.park();
  return station;
}

let driverCount = 0;

/** A station whose beamformer's calls end only when the test ends them. */
async function heldCalls(settings = {}, more = {}) {
  const calls = [];
  const driver = `held-${++driverCount}`;
  const steer = (steering, signal) => new Promise((end, fail) => calls.push({ ...steering, signal, end, fail }));
  registerBeamformer(driver, { create: () => ({ steer }) });
  const station = await open(rigWith({ driver, timeoutMs: 60_000, ...settings }, more));
  const call = (index) => eventually(() => calls[index] ?? expect.unreachable());
  return { ...station, calls, call };
}

describe('a beamformer', () => {
  it('is told once the permit is off, and the permit waits for it', async () => {
    const { controller, simulation, call } = await heldCalls();
    const scanning = controller.scan(at(30));
    const { delaysS, end } = await call(0);
    expect(delaysS[0][1]).toBeCloseTo((0.023 * 0.5) / 299_792_458, 15);
    await eventually(() => expect(controller.state.channels.at(-1).readBackV).toBeGreaterThan(0.1));
    expect(controller.state).toMatchObject({ state: 'slewing', transmitPermit: false });
    expect(simulation.array.direction).toEqual(at(0));
    end();
    expect((await scanning).delaysS).toEqual(delaysS);
    expect(controller.state.transmitPermit).toBe(true);
    expect(simulation.array.direction).toEqual(at(30));
  });

  it('finishes a superseded call before it gets the newest, and never gets those between', async () => {
    const { controller, calls, call } = await heldCalls();
    const first = controller.scan(at(10)).catch(({ code }) => code);
    await call(0);
    const second = controller.scan(at(20)).catch(({ code }) => code);
    await new Promise((resolve) => setTimeout(resolve, 20));
    const third = controller.scan(at(30));
    expect([await first, await second]).toEqual(['superseded', 'superseded']);
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(calls).toHaveLength(1);
    calls[0].fail(new Error('no longer matters'));
    (await call(1)).end();
    await third;
    expect(calls.map(({ thetaDeg }) => thetaDeg)).toEqual([10, 30]);
    expect(calls[1].sequence).toBeGreaterThan(calls[0].sequence);
  });

  it('holds up no park, stop or shutdown', async () => {
    const { controller, close, call } = await heldCalls();
    controller.scan(at(10)).catch(() => {});
    const { signal } = await call(0);
    expect((await controller.park()).state).toBe('parked');
    controller.scan(at(20)).catch(() => {});
    await controller.stop();
    await eventually(() => expect(controller.state.liveChannels).toEqual([]));
    await close();
    expect(signal.aborted).toBe(true);
  });

  it('ends the ramp when it fails, and that fault does not resume by itself', async () => {
    const { controller, call } = await heldCalls({}, { autoResume: true, timing: { diodeSlewVPerS: 5 } });
    const scanning = controller.scan(at(60));
    (await call(0)).fail(new Error('No lock.'));
    await expect(scanning).rejects.toThrow('The beamformer did not steer to θ 60°, φ 0°. No lock.');
    await eventually(() => expect(controller.state.liveChannels).toEqual([]));
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(controller.state).toMatchObject({ state: 'fault', fault: { code: 'beamformer' }, liveChannels: [] });
  });

  it('gives no permit while a call that missed its deadline could still land', async () => {
    const { controller, calls } = await heldCalls({ timeoutMs: 20 });
    await expect(controller.scan(at(10))).rejects.toThrow(/within 20 ms/);
    expect(calls[0].signal.aborted).toBe(true);
    await controller.reset();
    await expect(controller.scan(at(20))).rejects.toThrow(/earlier call has not ended/);
    calls[0].end();
    await controller.reset();
    await expect(controller.scan(at(30))).rejects.toThrow(/within 20 ms/);
    expect(calls.map(({ thetaDeg }) => thetaDeg)).toEqual([10, 30]);
  });

  it('does not keep an overload from being found while it is waited for', async () => {
    const { controller, simulation } = await heldCalls();
    const scanning = controller.scan(at(10));
    await eventually(() => expect(controller.state.channels.at(-1).readBackV).toBeGreaterThan(0.1));
    simulation.array.inject('layer-1', 'shorted-diode');
    await expect(scanning).rejects.toThrow(/short circuit/);
  });

  it('goes to broadside for a bias set by hand', async () => {
    const { controller, simulation } = await open(rigWith(undefined));
    await controller.scan(at(40));
    expect(simulation.array.direction).toEqual(at(40));
    await controller.setBias({ bias: { coupling: 2, layer: 2 } });
    expect(simulation.array.direction).toEqual(at(0));
  });

  it('that is external leaves the simulated array at broadside, as the reading shows', async () => {
    const station = await open(rigWith({ driver: 'external' }));
    await station.controller.scan({ thetaDeg: 70, phiDeg: 90 });
    const { predictionError, label } = await measureOnce(station);
    expect(predictionError).toBeGreaterThan(0.2);
    expect(label).toContain('provided that all are driven and steered');
  });

  it.each([
    [{ driver: 'htp' }, /rig.json:1: There is no beamformer driver "htp".*http/],
    [{ driver: 'http', url: 'localhost:9000' }, /url must be an address/],
    [{ driver: 'command', command: 'steer {thetaDeg}' }, /no shell/],
    [{ driver: 'command', command: ['steer', '{theta}'] }, /unknown placeholder/],
    [{ driver: 'prompt', url: 'x' }, /url/],
  ])('is refused: %j', async (beamformer, message) => {
    await expect(rigWith(beamformer)).rejects.toThrow(message);
  });
});

describe('a hardware rig', () => {
  async function hardware(beamformer) {
    const { emulator } = await emulatedBox('stahl', { fullScaleV: 20, outputs: 4 }, { on: 'tcp' });
    const analyser = await serveDevice(analyserDevice('scpi', testLoad()), { on: 'tcp' });
    onTestFinished(() => analyser.close());
    return rigWith(beamformer, {
      sources: [{ name: 'hv', driver: 'stahl', port: emulator.port }],
      channels: ['layer', 'coupling'].map((group, i) => ({ name: group, group, source: 'hv', output: i + 1 })),
      analyser: { driver: 'scpi', port: analyser.port, attachment: 'coupler' },
    });
  }

  it('with no beamformer scans, but is measured at broadside only', async () => {
    const station = await open(hardware(undefined));
    await station.controller.scan(at(0));
    expect((await measureOnce(station)).thetaDeg).toBe(0);
    await station.controller.scan(at(30));
    await expect(measureOnce(station)).rejects.toMatchObject({ code: 'no_beamformer' });
  });

  it('may be steered from outside, but not by a simulation', async () => {
    const station = await open(hardware({ driver: 'external' }));
    await station.controller.scan(at(30));
    expect((await measureOnce(station)).thetaDeg).toBe(30);
    await expect(hardware({ driver: 'simulated' })).rejects.toThrow(/cannot steer a real array/);
  });
});

describe('the http beamformer', () => {
  async function serve(answer) {
    const seen = [];
    const server = createServer(async (request, response) => {
      seen.push({ authorization: request.headers.authorization, ...JSON.parse(await text(request)) });
      answer(response);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return { seen, url: `http://127.0.0.1:${server.address().port}/steer?key=secret` };
  }

  it('posts the steering with its token, and the doctor posts nothing', async () => {
    vi.stubEnv('BEAM_TOKEN', 'abc');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { seen, url } = await serve((response) => response.end());
    const rig = await rigWith({ driver: 'http', url, tokenVariable: 'BEAM_TOKEN' });
    expect((await diagnoseRig(rig)).findings.at(-1)).toMatchObject({ subject: 'beamformer', level: 'ok' });
    const { delaysS } = await (await open(rig)).controller.scan(at(-20));
    expect(seen).toMatchObject([{ authorization: 'Bearer abc', thetaDeg: 20, phiDeg: 180, delaysS }]);
  });

  it.each([
    [(response) => response.writeHead(500).end('PLL unlocked'), /\/steer answered HTTP 500: "PLL unlocked"/],
    [(response) => response.writeHead(202).end(), /HTTP 202/],
    [(response) => response.writeHead(307, { Location: '/' }).end(), /HTTP 307/],
    [(response) => response.destroy(), /\/steer gave no answer/],
  ])('is a fault on anything but success (%#)', async (answer, message) => {
    const { controller } = await open(rigWith({ driver: 'http', url: (await serve(answer)).url }));
    await expect(controller.scan(at(20))).rejects.toThrow(message);
  });

  it('does not overtake a request that is past its deadline', async () => {
    const { seen, url } = await serve(() => {});
    const { controller } = await open(rigWith({ driver: 'http', url, timeoutMs: 300 }));
    await expect(controller.scan(at(10))).rejects.toThrow(/within 300 ms/);
    await eventually(() => expect(seen).toHaveLength(1));
    await controller.reset();
    await expect(controller.scan(at(20))).rejects.toThrow(/earlier call/);
    expect(seen).toHaveLength(1);
  });
});

describe('the command beamformer', () => {
  async function running(script, ...args) {
    const folder = scratchDir();
    writeFileSync(join(folder, 'steer.cjs'), `const fs = require('fs'); ${script}`);
    const command = [process.execPath, 'steer.cjs', ...args];
    const station = await open(
      rigWith({ driver: 'command', command, timeoutMs: 60_000 }, {}, join(folder, 'rig.json')),
    );
    return { ...station, read: (name) => readFileSync(join(folder, name), 'utf8'), folder };
  }

  it("runs in the rig's folder, with its arguments as data and the delays on standard input", async () => {
    const script = "fs.writeFileSync('got', JSON.stringify([process.argv.slice(2), JSON.parse(fs.readFileSync(0))]))";
    const { controller, read, folder } = await running(script, '--at={thetaDeg},{phiDeg}', '$HOME > made', 7);
    const { delaysS } = await controller.scan({ thetaDeg: 12.5, phiDeg: 40 });
    expect(JSON.parse(read('got'))).toMatchObject([['--at=12.5,40', '$HOME > made', '7'], { delaysS }]);
    expect(existsSync(join(folder, 'made'))).toBe(false);
  });

  it("gives a failed program's last words", async () => {
    const { controller } = await running("console.error('trace\\nSPI bus busy'); process.exitCode = 3");
    await expect(controller.scan(at(5))).rejects.toThrow(/exit code 3: "SPI bus busy"/);
  });

  it('leaves no program running once the station has closed', async () => {
    const { controller, close, read } = await running(
      "fs.writeFileSync('pid', String(process.pid)); setTimeout(Date, 6e4)",
    );
    controller.scan(at(5)).catch(() => {});
    const pid = await eventually(() => Number(read('pid')) || expect.unreachable());
    await close();
    await eventually(() => expect(() => process.kill(pid, 0)).toThrow());
  });

  it('is found missing by the doctor', async () => {
    const { ok, findings } = await diagnoseRig(await rigWith({ driver: 'command', command: ['./no-such-program'] }));
    expect([ok, findings.at(-1).code]).toEqual([false, 'not-found']);
  });
});

describe('the prompt beamformer', () => {
  it('withdraws a superseded question, and does not repeat an answered one', async () => {
    const asked = [];
    const prompt = (instruction, signal) =>
      new Promise((enter, fail) => {
        asked.push({ instruction, enter });
        signal.addEventListener('abort', () => fail(signal.reason));
      });
    const { controller } = await open(rigWith({ driver: 'prompt' }), { prompt });
    controller.scan(at(10)).catch(() => {});
    await eventually(() => expect(asked).toHaveLength(1));
    const scanning = controller.scan(at(20));
    await eventually(() => asked[1].enter());
    await scanning;
    await controller.scan(at(20));
    expect(asked.map(({ instruction }) => instruction)).toEqual([
      'Steer the beam to θ 10°, φ 0°',
      'Steer the beam to θ 20°, φ 0°',
    ]);
  });
});
