import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { runTcda } from '../../support/command.js';
import { scratchFile } from '../../support/scratch.js';
import { CHROMIUM, eventually, openConsole, serve, TEST_OPTIONS } from './browser.js';

const rowsOf = ({ text }) => parse(text, { columns: true, cast: true });
const vswrOf = (re, im) => (1 + Math.hypot(re, im)) / (1 - Math.hypot(re, im));

describe.skipIf(!CHROMIUM)('steering from the console (needs chromium)', TEST_OPTIONS, () => {
  it('shows the volts and the VSWR curve for θ = 60°, φ = 40° on one screen, and saves them', async () => {
    const server = await serve();
    const { page, errors, button, shown, steer, ask, alert, audit, save, openTab } = await openConsole(server.url);
    const drawing = () => page.locator('.vswr canvas').evaluate((canvas) => canvas.toDataURL());
    await steer(0, 0);
    const broadside = { drawing: await drawing(), volts: await shown('Bias: coupling') };

    await steer(60, 40);
    const { plan } = await server.get('state');
    expect(plan).toMatchObject({ thetaDeg: 60, phiDeg: 40 });
    await eventually(() => shown('Transmit permit')).toBe('on');
    expect(await shown('Array')).toBe('Simulated');
    expect(await shown('Worst VSWR')).toBe(plan.prediction.worstVswr.toFixed(2));
    expect(await shown('Bias: coupling')).toContain(plan.tuning.coupling.diodeV.toFixed(2));
    expect(await shown('Bias: coupling')).not.toBe(broadside.volts);
    expect(await drawing()).not.toBe(broadside.drawing);
    const lastChannel = plan.channels.at(-1);
    const row = page.getByRole('row', { name: lastChannel.name });
    expect(await row.textContent()).toContain(lastChannel.volts.toFixed(3).repeat(2));
    expect(
      await page.evaluate('[document.documentElement.scrollWidth, document.documentElement.scrollHeight]'),
    ).toEqual([1440, 900]);

    await ask(95, 40);
    await alert(/θ must be a number from -70 to 70, and φ any/).waitFor();
    await ask('north', 40);
    await alert(/must be a number/).waitFor();
    expect((await server.get('state')).plan).toEqual(plan);

    await button('Measure').click();
    await page.getByText('Simulated, not measured').waitFor();
    const csv = await save('Save the VSWR plot as CSV');
    expect(csv.name).toBe('vswr-theta60-phi40.csv');
    const predicted = rowsOf(csv).filter(({ predictedVswr }) => predictedVswr !== '');
    expect(predicted.map(({ predictedVswr }) => predictedVswr)).toEqual(plan.prediction.vswr);
    expect(Math.max(...rowsOf(csv).map((line) => line.simulatedVswr))).toBeCloseTo(plan.prediction.worstVswr, 1);

    const touchstone = await save('Save the prediction as Touchstone');
    const { stdout } = await runTcda(['inspect', '--json', scratchFile(touchstone.name, touchstone.text)]);
    const { s11Re, s11Im } = JSON.parse(stdout);
    expect(s11Re.map((re, at) => vswrOf(re, s11Im[at]))).toEqual(plan.prediction.vswr.map((v) => expect.closeTo(v, 4)));
    expect((await save('Save the reading as Touchstone')).text).toContain('Simulated, not measured');
    expect(await audit()).toEqual([]);

    await openTab('Beam');
    const offline = JSON.parse((await runTcda('pattern --theta 60 --phi 40 --json'.split(' '))).stdout);
    expect(Number.parseFloat(await shown('Realised gain'))).toBeCloseTo(offline.realisedGainDbi, 1);
    expect(rowsOf(await save('Save the delays as CSV')).map(({ delayS }) => delayS)).toEqual(offline.delaysS.flat());
    expect(await audit()).toEqual([]);
    expect(errors).toEqual([]);
  });

  it('steers by click, drag and key on a tablet, and shows what freezing the bias would cost', async () => {
    const server = await serve(['--design', 'wide70-start']);
    const viewport = { width: 768, height: 1024 };
    const { page, errors, button, pointsAt, shown, audit, openTab } = await openConsole(server.url, { viewport });
    const worstOnMap = () => page.locator('.cone p b').textContent().then(Number);
    await eventually(worstOnMap).toBeGreaterThan(1);
    expect(await worstOnMap()).toBeLessThanOrEqual(2.42);
    await page.getByLabel('Frozen').check();
    await eventually(worstOnMap).toBeGreaterThan(4);

    // Seen from in front, +x is to the right and +y up.
    const disc = await page.locator('.map canvas').boundingBox();
    const place = (thetaDeg, phiDeg) => [
      disc.x + (disc.width / 2) * (1 + (thetaDeg / 70) * Math.cos((phiDeg * Math.PI) / 180)),
      disc.y + (disc.height / 2) * (1 - (thetaDeg / 70) * Math.sin((phiDeg * Math.PI) / 180)),
    ];
    await page.mouse.click(...place(60, 140));
    await pointsAt(60, 140);
    await page.mouse.down();
    await page.mouse.move(...place(80, 300), { steps: 6 });
    await page.mouse.up();
    await pointsAt(70, 300);

    for (const key of ['Shift+ArrowDown', 'ArrowUp', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
    await pointsAt(61, 302);
    expect((await server.get('state')).plan).toMatchObject({ thetaDeg: 61, phiDeg: 302 });
    await page.keyboard.press('Home');
    await pointsAt(0, 0);

    await page.getByLabel(/^Band/).fill('3.3GHz:3.8GHz');
    await button('Steer').click();
    await eventually(async () => Number(await shown('Worst VSWR'))).toBeLessThanOrEqual(1.43);
    expect((await server.get('state')).plan.band).toEqual({ lowHz: 3.3e9, highHz: 3.8e9 });

    await page.getByRole('heading', { name: 'History' }).scrollIntoViewIfNeeded();
    expect((await button('Emergency stop').boundingBox()).y).toBeGreaterThanOrEqual(0);
    expect(await audit()).toEqual([]);
    for (const tab of ['Operate', 'Beam', 'RF power', 'Programs', 'Calibrate and test', 'Run log']) {
      await openTab(tab);
      await page.locator('[aria-current=page]', { hasText: tab }).waitFor();
      expect(await page.evaluate('document.documentElement.scrollWidth'), tab).toBe(768);
    }
    expect(errors).toEqual([]);
  });
});
