import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CommandParser } from '../../../dashboard/server/rotctld/parser.js';
import { findTool } from '../../support/environment.js';
import { client, eventually, serve } from './served.js';

const ROTCTL = findTool('rotctl');

async function serveRotator(rig = {}, options = {}) {
  const served = await serve({ rotctldPort: 0, rig, ...options });
  const port = served.dashboard.rotctldPort;
  /** Everything that the server says to `text` before it hangs up. */
  const say = async (text: string) => (await connect(port, '127.0.0.1').end(text, 'latin1').toArray()).join('');
  const rotctl = (...args: string[]) =>
    new Promise((resolve) => {
      execFile(ROTCTL, ['-m', '2', '-r', `127.0.0.1:${port}`, '--', ...args], (error, stdout) =>
        resolve({ code: error?.code ?? 0, stdout }),
      );
    });
  return { ...served, port, say, rotctl };
}

it.skipIf(!ROTCTL)("is steered by Hamlib's own client (needs rotctl)", async () => {
  const { rotctl, station } = await serveRotator();
  expect(await rotctl('P', '-30', '40')).toMatchObject({ code: 0 });
  // Facing the zenith with +x east and +y north, 30° west of north is φ = 120°.
  expect(station.controller.state).toMatchObject({ transmitPermit: true, plan: { thetaDeg: 50, phiDeg: 120 } });
  expect(await rotctl('p')).toEqual({ code: 0, stdout: '330.00\n40.00\n' });
  expect(await rotctl('P', '0', '10')).toMatchObject({ code: 2 });
  expect(await rotctl('S')).toMatchObject({ code: 0 });
  expect(station.controller.state.state).toBe('holding');
  expect(await rotctl('K')).toMatchObject({ code: 0 });
  expect(station.controller.state.state).toBe('parked');
});

it("replies in the bytes of Hamlib's daemon", async () => {
  const { say } = await serveRotator();
  for (const [request, reply] of [
    ['p', '0.00\n90.00\n'],
    ['P 10.5 20\n', 'RPRT 0\n'],
    ['\\get_pos\r\n', '10.50\n20.00\n'],
    ['\\set_pos 11,5\n21,5\np p\n', 'RPRT 0\n11.50\n21.50\n11.50\n21.50\n'],
    ['P nan 45\nP 0x10 45\nP 1e999 45\nP 0 19.9\n', 'RPRT -1\n'.repeat(4)],
    ['+P 10 20\n+p\n', 'set_pos: 10 20\nRPRT 0\nget_pos:\nAzimuth: 10.00\nElevation: 20.00\nRPRT 0\n'],
    [';p\n', 'get_pos:;Azimuth: 10.00;Elevation: 20.00;RPRT 0\n'],
    ['\n# K p\nx\n+S\n', 'stop:\nRPRT 0\n'],
    ['_\n', 'tcda-controller, simulated, holding\n'],
    ['M 8 50\nq\nK\n', 'RPRT -11\n'],
    [
      '\\dump_state\n',
      '1\n1\nmin_az=-180.000000\nmax_az=450.000000\nmin_el=20.000000\nmax_el=90.000000\nsouth_zero=0\nrot_type=AzEl\ndone\n',
    ],
  ]) {
    expect([request, await say(request)]).toEqual([request, reply]);
  }
});

it("follows the rig's mounting", async () => {
  const { say, station } = await serveRotator({ mounting: { azimuthDeg: 180, elevationDeg: 30 } });
  expect(await say('p\nP 0 30\nP 180 55\n')).toBe('180.00\n30.00\nRPRT -1\nRPRT 0\n');
  expect(station.controller.state.plan.thetaDeg).toBe(25);
});

it('yields to whoever holds control, and to a stop', async () => {
  const { say, call } = await serveRotator();
  await call('POST control', undefined, client('console'));
  expect(await say('P 0 45\nK\np\n')).toBe('RPRT -9\nRPRT -9\n0.00\n90.00\n');
  await call('DELETE control', undefined, client('console'));
  await call('POST stop');
  expect(await say('P 0 45\nR 1\nP 0 45\n')).toBe('RPRT -9\nRPRT 0\nRPRT 0\n');
});

it("hangs up on a browser's request and on an endless word", async () => {
  const { say, port, station } = await serveRotator();
  expect(await say('POST / HTTP/1.1\r\nHost: localhost\r\n\r\nP 0 45\n')).toBe('');
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.resume().write('x'.repeat(1000));
  await once(socket, 'close');
  expect(station.controller.state.state).toBe('parked');
});

describe('with a tracker', () => {
  const TILTED = { mounting: { azimuthDeg: 180, elevationDeg: 30 } };
  async function serveTracker(rig = {}) {
    const served = await serveRotator(rig, { rotctldTracker: true });
    const { controller } = served.station;
    const comesTo = (state) => eventually(() => expect(controller.state).toMatchObject(state));
    return { ...served, controller, comesTo };
  }

  it.skipIf(!ROTCTL)(
    "follows Hamlib's client from horizon to horizon, with the permit inside the cone (needs rotctl)",
    async () => {
      const { rotctl, controller, comesTo } = await serveTracker(TILTED);
      // Broadside is 30° above the southern horizon, and the cone 70° wide. The last two are over the zenith.
      for (const [azimuth, elevation, thetaDeg] of [
        [0, 0],
        [0, 79],
        [0, 81, 69],
        [180, 30, 0],
        [180, 0, 30],
        [270, 0],
        [0, 120, 30],
        [180, 170],
      ]) {
        expect(await rotctl('P', `${azimuth}`, `${elevation}`)).toMatchObject({ code: 0 });
        if (thetaDeg === undefined) expect(controller.state).toMatchObject({ transmitPermit: false, target: null });
        else await comesTo({ transmitPermit: true, plan: { thetaDeg } });
        expect((await rotctl('p')).stdout).toBe(`${azimuth}.00\n${elevation}.00\n`);
      }
    },
  );

  it('reports a parked array as facing away, and still refuses what is no position', async () => {
    const { say } = await serveTracker(TILTED);
    expect(await say('p\nP nan 45\nP 0 181\nP 180 30\nK\np\n')).toBe(
      '0.00\n-30.00\nRPRT -1\nRPRT -1\nRPRT 0\nRPRT 0\n0.00\n-30.00\n',
    );
  });

  it('keeps the permit through a repeated position, and parks once outside the cone', async () => {
    const { say, controller, comesTo } = await serveTracker();
    const actions = [];
    controller.observe(({ type, action }) => type === 'request' && actions.push(action));
    await say('P 10 45\n');
    await comesTo({ transmitPermit: true });
    await say('P 10 45\nP 10 15\nP 11 14\nP 12 13\n');
    expect(actions).toEqual(['scan', 'park']);
  });

  it('answers while a move goes on, however long', async () => {
    const { say, controller } = await serveTracker();
    const moves = ['scan', 'park'].map((name) => vi.spyOn(controller, name).mockReturnValue(new Promise(() => {})));
    expect(await say('P 10 45\nK\n')).toBe('RPRT 0\nRPRT 0\n');
    for (const move of moves) expect(move).toHaveBeenCalledOnce();
  });

  it.each([
    ['POST reset', undefined],
    ['POST scan', { thetaDeg: 5, phiDeg: 0 }],
  ])("leaves an operator's park alone until %s", async (line, body) => {
    const { say, call, controller, comesTo } = await serveTracker();
    await say('P 10 45\n');
    await call('POST park');
    expect(await say('P 10 45\nR 1\nP 10 5\nP 10 46\np\n')).toBe(`${'RPRT 0\n'.repeat(4)}0.00\n-90.00\n`);
    await call('POST scan', { thetaDeg: 5, phiDeg: 0, band: '9GHz:10GHz' });
    await call('POST stop');
    expect(await say('P 10 46\n')).toBe('RPRT -9\n');
    await call('POST reset');
    await say('P 10 46\n');
    expect(controller.state).toMatchObject({ state: 'parked', target: null });
    expect((await call('GET control')).body.trackerPausedBy).toBe('anonymous');
    expect((await call(line, body)).status).toBe(200);
    expect((await call('GET control')).body).not.toHaveProperty('trackerPausedBy');
    await say('P 10 46\n');
    await comesTo({ transmitPermit: true, plan: { thetaDeg: 44 } });
  });
});

it('reads the same commands however the text is split', () => {
  const text = '+P 10.5 20\r\n# K\n\\set_pos 1\n2\n;p\n\\dump_state\nR 1\n';
  const whole = new CommandParser().feed(text);
  expect(whole.map(({ name }) => name)).toEqual(['set_pos', 'set_pos', 'get_pos', 'dump_state', 'reset']);
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(text.length)), (cuts) => {
      const parser = new CommandParser();
      const ends = [...cuts.sort((a, b) => a - b), text.length];
      expect(ends.flatMap((end, i) => parser.feed(text.slice(ends[i - 1] ?? 0, end)))).toEqual(whole);
    }),
  );
});
