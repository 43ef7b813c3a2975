import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { serve } from '../../dashboard/server/served.js';
import { CHROMIUM, eventually, openConsole, plotOf, TEST_OPTIONS } from './browser.js';

const returnLossDb = (vswr) => 20 * Math.log10((vswr + 1) / (vswr - 1));

describe.skipIf(!CHROMIUM)('the plots (needs chromium)', TEST_OPTIONS, () => {
  it('compare return loss with a stored trace, by marker and zoom, and save what they show', async () => {
    const { url, station } = await serve();
    const { page, errors, button, steer, alert, save, audit, openTab } = await openConsole(url);
    const { plot, field, marker } = plotOf(page, '.vswr');
    await steer(0, 0);
    const before = station.controller.state.plan.prediction;
    await button('Store the VSWR plot to compare with').click();
    await steer(60, 40);
    const { frequencyHz, vswr, worstVswr } = station.controller.state.plan.prediction;
    await page.getByRole('radio', { name: 'Return loss' }).check();

    await page.getByRole('application', { name: /^Return loss/ }).press('PageDown');
    const worst = vswr.indexOf(worstVswr);
    await eventually(() => marker(1)).toBeCloseTo(frequencyHz[worst] / 1e9, 5);
    expect(await page.locator('.vswr output b').allTextContents()).toEqual(
      [worstVswr, before.vswr[worst]].map((value) => `${returnLossDb(value).toFixed(2)} dB`),
    );
    await field(1).fill('9 GHz');
    await field(1).press('Enter');
    await alert('A marker must lie from').waitFor();
    await field(1).fill('2,4');
    await field(1).press('Enter');
    await page.getByText(/^M1 2\.4 GHz: z = /).waitFor();

    // After a drag over the last quarter, the middle of the plot is at seven eighths of the band.
    const { x, y, width } = await plot.boundingBox();
    await page.mouse.move(x + 0.75 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width + 10, y + 20);
    await page.mouse.up();
    await eventually(() => button('Show all of the Return loss plot').isEnabled()).toBe(true);
    await plot.click();
    await eventually(() => marker(1)).toBeCloseTo((frequencyHz[0] + 7 * frequencyHz.at(-1)) / 8e9, 1);

    const rows = parse((await save('Save the Return loss plot as CSV')).text, { columns: true, cast: true });
    expect(rows).toEqual(
      frequencyHz.map((hz, at) => ({
        frequencyHz: hz,
        predictedReturnLossDb: expect.closeTo(returnLossDb(vswr[at]), 6),
        storedPredictedReturnLossDb: expect.closeTo(returnLossDb(before.vswr[at]), 6),
      })),
    );
    const picture = await save('Save the Return loss plot as PNG');
    expect([picture.name, picture.text.slice(1, 4), picture.bytes.readUInt32BE(16)]).toEqual([
      'return-loss-theta60-phi40.png',
      'PNG',
      1000,
    ]);
    expect((await save('Save the Smith chart as SVG')).text).toMatch(/^<svg.*<polyline.*Predicted: θ 60°, φ 40°/s);
    expect(await audit()).toEqual([]);

    await openTab('Beam');
    await page.locator('.cut .u-over').hover({ position: { x: 20, y: 20 } });
    await page
      .locator('.cut .legend')
      .getByText(/^θ 8[\d.]+°, φ 220°$/)
      .waitFor();
    await openTab('Operate');
    await page.getByText('Stored: θ 0°, φ 0°').waitFor();
    expect(errors).toEqual([]);
  });
});
