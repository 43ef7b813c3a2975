import { describe, expect, it } from 'vitest';
import { serve } from '../../dashboard/server/served.js';
import { CHROMIUM, eventually, openConsole, TEST_OPTIONS } from './browser.js';

const signed = (value, decimals) => value.toFixed(decimals).replace('-', '−');

describe.skipIf(!CHROMIUM)('RF power in the console (needs chromium)', TEST_OPTIONS, () => {
  it('shows the swing, the most power and the co-polar figure, and predicts distortion when asked', async () => {
    const { url, call } = await serve();
    const { page, errors, button, shown, reaches, steer, openTab, alert, audit, save } = await openConsole(url);
    const asked = [];
    page.on('request', (request) => request.url().endsWith('/distortion') && asked.push(request));
    await reaches('parked');
    await steer(70, 45);
    const { plan } = (await call('GET state')).body;
    expect(await page.getByText(/no RF power is allowed for/i).count()).toBe(1);
    expect(await shown('Least co-polar')).toBe(`${(100 * plan.prediction.minCoPolarEfficiency).toFixed(1)} %`);
    await page.getByRole('radio', { name: 'Power' }).check();
    await eventually(() => page.locator('.map-value b').textContent()).toBe('no room');

    await openTab('RF power');
    await page.getByLabel('Power at each element').fill('loud');
    await alert('The power must be a number').waitFor();
    await page.getByLabel('Power at each element').fill('1W');
    const coupling = page.locator('.swings li', { hasText: 'coupling' });
    expect(await coupling.textContent()).toContain(`± ${plan.rf.peakVPerRootW.coupling.toFixed(2)} V, under 0 V`);
    expect(asked).toHaveLength(0);

    await button('Predict distortion').click();
    const { worst } = (await call('POST distortion', { ...plan, powerDbm: 30 })).body;
    expect(await shown('Input IP3')).toBe(`${signed(worst.inputIp3Dbm.value, 1)} dBm`);
    await page.getByText('30 dBm is beyond the expansion').waitFor();
    expect((await save('Save the distortion as CSV')).text.trim().split('\n')).toHaveLength(202);
    expect(await audit()).toEqual([]);
    await steer(20, 0);
    await page.getByText('Out of date').waitFor();
    expect([asked.length, errors]).toEqual([1, []]);
  });
});
