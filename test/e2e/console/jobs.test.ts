import { describe, expect, it } from 'vitest';
import { scratchFile } from '../../support/scratch.js';
import { CHROMIUM, eventually, openConsole, serve, TEST_OPTIONS } from './browser.js';

describe.skipIf(!CHROMIUM)('jobs on the console (needs chromium)', TEST_OPTIONS, () => {
  it('runs, pauses and aborts a program, follows a track from a file, and replays the run', async () => {
    const server = await serve();
    const { page, errors, button, shown, reaches, pointsAt, audit, openTab, save } = await openConsole(server.url);
    const statusOf = (name) => page.getByRole('article', { name }).locator('.tag').textContent();
    await openTab('Programs');
    await page.getByLabel('Conical').check();
    await page.getByLabel('Repeats').fill('100');
    await button('Check').click();
    await page.getByText('7200 points in 60 min').waitFor();
    expect((await server.get('state')).state).toBe('parked');

    await button('Start program').click();
    await button('Pause').click();
    await eventually(() => statusOf('Program 1')).toBe('paused');
    const { done } = await server.get('jobs/1');
    expect(await audit()).toEqual([]);
    await button('Resume').click();
    await eventually(async () => (await server.get('jobs/1')).done).toBeGreaterThan(done + 1);
    await button('Abort').click();
    await eventually(() => statusOf('Program 1')).toBe('aborted');

    const track = Buffer.from('\ufefftimeS;thetaDeg;phiDeg\r\n0;10;20\r\n0,5;12,5;200\r\n', 'utf16le');
    await page.getByLabel('Track', { exact: true }).check();
    await page.getByLabel('Open a file…').setInputFiles(scratchFile('pass.csv', track));
    await eventually(() => page.getByLabel(/^Track as CSV/).inputValue()).toContain('12,5');
    await button('Start program').click();
    await eventually(() => statusOf('Program 2')).toBe('succeeded');
    await pointsAt(12.5, 200);
    const worstVswr = await shown('Worst VSWR');

    await button('Park').click();
    await reaches('parked');
    expect(await shown('Worst VSWR')).toBe('–');
    await openTab('Run log');
    const saveRun = await page.getByRole('button', { name: /^Save the run/ }).getAttribute('aria-label');
    expect((await save(saveRun)).text).toContain('12.5,200');
    await page.getByRole('button', { name: /^Replay the run/ }).click();
    await page.getByText(/^Entry 1 of/).waitFor();
    await page.getByLabel('Position in the run').press('End');
    const entry = () => page.locator('.frames [aria-current]').textContent();
    await eventually(entry).toContain('park');
    await button('Previous').click();
    await eventually(() => shown('Worst VSWR')).toBe(worstVswr);
    expect(await shown('State')).toBe('parked');
    expect(await audit()).toEqual([]);
    expect(errors).toEqual([]);
  });

  it('calibrates an array that differs from its datasheets, names the calibration, and rolls it back', async () => {
    const rig = 'formatVersion: 1\nsimulation: { hiddenErrors: true, seed: 3 }\n';
    const server = await serve(['--rig', scratchFile('off.yaml', rig)]);
    const { page, errors, button, shown, steer, audit, openTab } = await openConsole(server.url);
    const predictionError = async () => {
      await openTab('Operate');
      await steer(60, 40);
      await button('Measure').click();
      return Number(/Γ is up to ([\d.]+)/.exec(await page.locator('.reading').textContent())[1]);
    };
    const before = await predictionError();

    await openTab('Calibrate and test');
    await button('Calibrate').click();
    await button('Transmitter is off: start').click();
    await page.getByRole('article').getByText('is in force').waitFor({ timeout: TEST_OPTIONS.timeout });
    expect(await shown('Calibration')).toBe((await server.get('calibrations')).active);
    expect(await audit()).toEqual([]);
    expect(await predictionError()).toBeLessThan(before / 2);

    await openTab('Calibrate and test');
    await button('Roll back').click();
    await button('Park and roll back').click();
    await eventually(() => shown('Calibration')).toBe('None');
    expect(errors).toEqual([]);
  });

  it('fails a test run on a dead channel, raises an alarm and offers the report', async () => {
    const rig = 'formatVersion: 1\nsimulation: { faults: [{ channel: coupling-4, fault: dead-channel }] }\n';
    const server = await serve(['--rig', scratchFile('dead.yaml', rig)]);
    const { page, errors, button, alert, audit, openTab, save } = await openConsole(server.url);
    await openTab('Calibrate and test');
    await button('Run the test').click();
    await button('Transmitter is off: start').click();
    await alert(/failed/).waitFor();
    await page.getByText(/^FAIL.*coupling-4/).waitFor();
    expect((await save('Save junit.xml')).text).toContain('<failure');
    expect(await audit()).toEqual([]);
    expect(errors).toEqual([]);
  });
});
