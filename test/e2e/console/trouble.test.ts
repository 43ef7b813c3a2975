import { describe, expect, it } from 'vitest';
import { emulatedBox } from '../../support/emulated-box.js';
import { scratchFile } from '../../support/scratch.js';
import { CHROMIUM, eventually, openConsole, serve, TEST_OPTIONS } from './browser.js';

/** A clock can only be paused in its future, however long the request to pause it takes. */
const PAUSE_AHEAD_MS = 60_000;

const rigOn = (port) => `formatVersion: 1
name: <b>bench</b>
sources: [{ name: bs, driver: stahl, port: "${port}", fullScaleV: 20, timeoutMs: 30000 }]
channels:
  - { name: layer, group: layer, source: bs, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: bs, output: 2, maxV: 15 }
`;

describe.skipIf(!CHROMIUM)('trouble on the console (needs chromium)', TEST_OPTIONS, () => {
  it('shows a fault until it is acknowledged, recovers on reset, and stops', async () => {
    const { emulator, terminalsV } = await emulatedBox('stahl', { fullScaleV: 20 }, { on: 'tcp' });
    const server = await serve(['--rig', scratchFile('rig.yaml', rigOn(emulator.port))]);
    const { page, errors, button, shown, reaches, steer, ask, audit } = await openConsole(server.url);
    const alarm = page.locator('.banner', { hasText: 'Fault' });
    await steer(60, 40);
    expect(await shown('Array')).toBe('Hardware');
    expect(await page.locator('.identity p').textContent()).toContain('<b>bench</b>');

    await emulator.inject('overload');
    await reaches('fault');
    expect(await shown('Transmit permit')).toBe('off');
    expect(await shown('Worst VSWR')).toBe('–');
    expect(await alarm.textContent()).toMatch(/overload/i);
    await eventually(() => page.title()).toMatch(/^ALARM/);
    await eventually(() => page.locator('.banner').nth(1).textContent()).toMatch(/^Not ready to reset.*overload/i);
    await ask(30, 0);
    await page.locator('.outcome').getByRole('alert').waitFor();
    expect(await audit()).toEqual([]);

    await emulator.inject('clear');
    await page.getByText('A reset can succeed now.').waitFor();
    await button('Reset').click();
    await reaches('parked');
    await steer(30, 0);
    await page.reload();
    await eventually(() => alarm.textContent()).toContain('no longer active');
    await button('Acknowledge').click();
    await alarm.waitFor({ state: 'detached' });

    expect(terminalsV.get(2)).toBeGreaterThan(0.5);
    await button('Emergency stop').click();
    await reaches('stopped');
    await eventually(() => terminalsV.get(2)).toBeCloseTo(0, 2);
    await eventually(() => page.locator('.banner').first().textContent()).toContain('confirmed at its safe bias');
    expect(errors).toEqual([]);
  });

  it('greys within 2 s of silence, comes back after a restart, and sends nothing again', async () => {
    const first = await serve();
    const { page, errors, frames, shown, reaches, steer, ask, alert, audit } = await openConsole(first.url, {
      fakeClock: true,
    });
    const filter = () => page.locator('main').evaluate((main) => getComputedStyle(main).filter);
    await steer(60, 40);
    expect(await filter()).toBe('none');
    const [{ name, volts }] = (await first.get('state')).plan.channels.toSorted((a, b) => b.volts - a.volts);
    const [{ source }] = (await first.get('station')).channels;
    const highest = `Last known ${Number(volts.toFixed(2))} V on ${source}: ${name}, `;

    // A frozen server closes no socket. The page's clock is stepped by hand, so the machine's load does not count.
    await page.clock.pauseAt((await page.evaluate('Date.now()')) + PAUSE_AHEAD_MS);
    await eventually(() => page.clock.runFor(50).then(() => shown('State'))).toBe('holding');
    first.child.kill('SIGSTOP');
    await ask(20, 30);
    await eventually(() => frames.sent.length).toBe(2);
    for (let heard = -1; heard !== frames.received; ) {
      heard = frames.received;
      await page.clock.runFor(2000);
      await shown('State');
    }
    expect(await filter()).toBe('grayscale(1)');
    expect([await shown('State'), await shown('Transmit permit')]).toEqual(['unknown', 'unknown']);
    expect(await page.locator('.banner').first().textContent()).toContain(`16 lines may be live${highest}`);

    await first.stop('SIGKILL');
    await page.clock.resume();
    await alert('Nothing is sent again').waitFor();
    expect(await audit()).toEqual([]);
    const second = await serve(['--port', new URL(first.url).port]);
    await reaches('parked');
    expect(await filter()).toBe('none');
    expect(await shown('Worst VSWR')).toBe('–');

    await steer(45, 45);
    expect(frames.sent.map(({ thetaDeg }) => thetaDeg)).toEqual([60, 20, 45]);
    const { points } = await second.get('history');
    expect(points.flatMap(({ target }) => target ?? [])).toEqual([{ thetaDeg: 45, phiDeg: 45 }]);
    // The browser itself logs each try at a server that is down, or that is killed before it answers.
    const serverGone = /net::ERR_(CONNECTION_REFUSED|CONNECTION_RESET|EMPTY_RESPONSE)/;
    expect(errors.filter((error) => !serverGone.test(error))).toEqual([]);
  });

  it('asks for a token, keeps a viewer from steering, and hands control over only on a takeover', async () => {
    const [operatorToken, viewerToken] = ['operator-token-for-this-test', 'viewer-token-for-this-test'];
    const server = await serve([], { TCDA_OPERATOR_TOKEN: operatorToken, TCDA_VIEWER_TOKEN: viewerToken });
    const signIn = async ({ page, button }, token) => {
      await page.getByLabel('Token').fill(token);
      await button('Connect').click();
    };
    const [first, second] = [await openConsole(server.url), await openConsole(server.url)];
    await signIn(first, 'mistyped');
    await first.alert('does not know that token').waitFor();
    expect(await first.audit()).toEqual([]);
    await signIn(first, operatorToken);
    await first.steer(20, 10);

    await signIn(second, viewerToken);
    await second.pointsAt(20, 10);
    expect(await second.button('Steer').isDisabled()).toBe(true);
    await second.button('Sign out').click();
    await signIn(second, operatorToken);
    await second.ask(50, 50);
    await second.alert('Press “Take over”').waitFor();
    await second.button('Take over').click();
    await second.button('Confirm takeover').click();
    await second.page.getByText('You have control').waitFor();
    await second.steer(50, 50);

    await first.button('Emergency stop').click();
    await second.reaches('stopped');
    expect([...first.errors, ...second.errors]).toEqual([]);
  });
});
