import { describe, expect, it } from 'vitest';
import { CHROMIUM, eventually, openConsole, serve, TEST_OPTIONS } from './browser.js';

describe.skipIf(!CHROMIUM)('the line check on the console (needs chromium)', TEST_OPTIONS, () => {
  it('asks for each line, records the answers, and ends on the emergency stop', async () => {
    const server = await serve();
    const { page, errors, button, audit, openTab, reaches, save } = await openConsole(server.url);
    const panel = page.getByRole('region', { name: 'Line check', exact: true });
    const holds = (name) => panel.getByText(name, { exact: true }).waitFor();
    await openTab('Calibrate and test');
    await page.getByLabel('Channels', { exact: true }).fill('layer-1, layer-2, coupling-3');
    await button('Check the lines').click();
    await button('Transmitter is off: start').click();

    await holds('layer-1');
    await page.keyboard.type('0,02\n');
    await holds('layer-2');
    const { channels, transmitPermit } = await server.get('state');
    expect(channels.filter(({ readBackV }) => readBackV > 0.01).map(({ name }) => name)).toEqual(['layer-2']);
    expect(transmitPermit).toBe(false);
    expect(await audit()).toEqual([]);
    await panel.getByText(/^FAIL layer-1/).waitFor();
    await page.keyboard.type('5');
    await eventually(() => button('It is right').isDisabled()).toBe(true);
    await page.keyboard.press('Backspace');
    await button('It is right').click();
    await holds('coupling-3');
    await page.getByRole('button', { name: /emergency stop/i }).click();
    await reaches('stopped');
    await eventually(async () => (await server.get('state')).liveChannels).toEqual([]);
    expect((await save('Save line-check.csv')).text).toMatch(/0\.02,fail.*did not move.*\n.*,pass,.*\n.*not reached/);
    expect(errors).toEqual([]);
  });
});
