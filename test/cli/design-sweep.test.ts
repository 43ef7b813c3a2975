import { expect, test } from 'vitest';
import { loadDesign } from '../../controller/config/design/load.js';
import { sweepDesign } from '../../controller/planning/design-sweep.js';
import { runTcda } from '../support/command.js';
import { refusalOf } from '../support/refusal.js';

const json = async (...args: string[]) => JSON.parse((await runTcda([...args, '--json'])).stdout);
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
const AT = { thetaDeg: 60, phiDeg: 20, bias: { coupling: 4, layer: 2 } };

test("at a plan's bias, the sweep is the plan's prediction", async () => {
  const angles = ['--theta', '60', '--phi', '40'];
  const { tuning, prediction } = await json('point', '--design', 'wide70-start', ...angles);
  const bias = `coupling=${tuning.coupling.diodeV}V,layer=${tuning.layer.diodeV}V`;
  expect(await json('design', 'sweep', 'wide70-start', ...angles, '--bias', bias)).toMatchObject({
    frequencyHz: prediction.frequencyHz,
    vswr: close(prediction.vswr),
    efficiency: close(prediction.efficiency),
  });
});

test('the text has a row for each frequency, and warns outside the band', async () => {
  const flags = ['--bias', 'coupling=4,5V, layer=2000mV', '--frequencies', '2GHz,900 MHz'];
  const { stdout, stderr } = await runTcda(['design', 'sweep', 'wide70', ...flags]);
  expect(stdout).toMatch(
    /coupling at 4\.5 V, layer at 2 V.*\n\nGHz +VSWR.*\n2 +\d\.\d{3} +0\.\d{3} +0\.\d{3}\n0\.9 .*\n\nPredicted/,
  );
  expect(stderr).toContain("outside the design's band");
});

test.each([
  ['coupling', 'GROUP=VOLTS'],
  ['coupling=4V,coupling=5V', '"coupling" twice'],
])('--bias %s is refused', async (bias, message) => {
  expect(await runTcda(['design', 'sweep', 'wide70', '--bias', bias])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  ['wide70', { bias: { coupling: 4 } }, /needs a bias for layer \(0 V to 15 V\)/],
  ['wide70', { bias: { coupling: 4, layr: 2 } }, /no group "layr"\. Did you mean "layer"/],
  ['wide70', { bias: { coupling: 16, layer: 2 } }, /coupling must be from 0 V to 15 V/],
  ['wide70', { thetaDeg: 71 }, /outside the scan cone/],
  ['wide70', { frequencyHz: [1, 5e9] }, /^1 Hz is far outside/],
  ['wide70', { frequencyHz: Array(2002).fill(2e9) }, /at most 2001/],
  ['wide70', { polarisation: 'y' }, /no "y" polarisation/],
  ['tcda', { thetaDeg: 0 }, /not tuned/],
])('%s refuses a bad request (%#)', (name, change, message) => {
  expect(refusalOf(() => sweepDesign(loadDesign(name), { ...AT, ...change }))).toMatch(message);
});

test('an untuned design needs no bias, and its Γ gives its VSWR', () => {
  const { vswr, gammaRe, gammaIm } = sweepDesign(loadDesign('tcda'), { thetaDeg: 0, phiDeg: 0, bias: {} });
  const sizes = gammaRe.map((re, i) => Math.hypot(re, gammaIm[i]));
  expect(vswr).toEqual(close(sizes.map((size) => (1 + size) / (1 - size))));
});

test('of two polarisations it gives the worse, or the one that is named', () => {
  const request = { ...AT, bias: { ...AT.bias, 'coupling-y': 1, 'layer-y': 9 } };
  const [both, y] = [undefined, 'y'].map((polarisation) =>
    sweepDesign(loadDesign('wide70-dual'), { ...request, polarisation }),
  );
  const x = sweepDesign(loadDesign('wide70'), AT);
  const turned = sweepDesign(loadDesign('wide70'), { ...AT, phiDeg: -70, bias: { coupling: 1, layer: 9 } });
  expect(y.vswr).toEqual(close(turned.vswr));
  expect(both).toMatchObject({ vswr: x.vswr.map((vswr, i) => Math.max(vswr, y.vswr[i])), gammaRe: null });
});
