import { describe, expect, it, onTestFinished } from 'vitest';
import { parseRig } from '../../../controller/config/rig/load.js';
import { openStation } from '../../../controller/station/station.js';
import { seededRandom } from '../../../sim/base/random.js';

async function simulatedController(design) {
  const text = `{ formatVersion: 1, design: ${design}, simulation: {}, timing: { diodeSlewVPerS: off, settleMs: 0 } }`;
  const station = await openStation({ rig: await parseRig(text, 'rig.yaml') });
  onTestFinished(() => station.close());
  return station.controller;
}

/** Half of them on the rim of the cone, where the match is worst. */
function directions(count) {
  const random = seededRandom(7);
  return Array.from({ length: count }, (_, i) => ({ thetaDeg: i % 2 ? 70 : 70 * random(), phiDeg: 360 * random() }));
}

const CORNERS = [0, 45, 90, 180, 270].map((phiDeg) => ({ thetaDeg: 70, phiDeg }));

describe('the simulated 8 × 8 array, from its 16-bit voltages', () => {
  it.each(['wide70-start', 'wide70'])(
    '%s holds VSWR 2.42 and efficiency 0.70 over 1–5 GHz in the whole cone',
    async (design) => {
      const controller = await simulatedController(design);
      for (const direction of [...CORNERS, ...directions(400)]) {
        const { prediction, channels } = await controller.scan({ ...direction, band: '1GHz:5GHz' });
        expect(prediction.worstVswr, JSON.stringify(direction)).toBeLessThanOrEqual(2.42);
        expect(prediction.minEfficiency, JSON.stringify(direction)).toBeGreaterThanOrEqual(0.7);
        const code = (channels[0].volts / 15) * 65535;
        expect(code).toBeCloseTo(Math.round(code), 6);
      }
    },
  );

  it.each([
    ['2.4GHz:2.5GHz', 1.86],
    ['3.3GHz:3.8GHz', 1.43],
  ])('retuned for %s stays under VSWR %d', async (band, limit) => {
    const controller = await simulatedController('wide70-start');
    for (const direction of [...CORNERS, ...directions(100)]) {
      expect((await controller.scan({ ...direction, band })).prediction.worstVswr).toBeLessThanOrEqual(limit);
    }
  });

  it('stops while a band is being solved', async () => {
    const controller = await simulatedController('wide70-start');
    await controller.park();
    const scanning = controller.scan({ thetaDeg: 70, phiDeg: 90, band: '2GHz:3GHz' });
    void controller.stop();
    expect(controller.state).toMatchObject({ state: 'stopped', transmitPermit: false });
    await expect(scanning).rejects.toMatchObject({ code: 'stopped' });
  });
});
