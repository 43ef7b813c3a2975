import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../dashboard/server/served.js';
import { CHROMIUM, eventually, openConsole, plotOf, TEST_OPTIONS } from './browser.js';

const PHONE = { viewport: { width: 390, height: 844 }, touch: true };

describe.skipIf(!CHROMIUM)('the console on a phone (needs chromium)', TEST_OPTIONS, () => {
  it('scrolls on a swipe over the map and never goes back a page, steers on a tap, zooms on a pinch, resumes a tracker after a park, and keeps the stop on screen', async () => {
    const { url, dashboard, station } = await serve({ rotctldPort: 0, rotctldTracker: true });
    const { page, errors, frames, button, reaches, pointsAt, swipe } = await openConsole(url, PHONE);
    await reaches('parked');
    const disc = await page.locator('.map canvas').boundingBox();
    const [x, y] = [disc.x + disc.width / 2, disc.y + disc.height / 2];
    await page.touchscreen.tap(x + disc.width / 4, y);
    await pointsAt(35, 0);

    await swipe([
      [x - 150, y],
      [x + 150, y],
    ]);
    // Time for the browser to go back a page, if it took that swipe for its Back gesture.
    await page.waitForTimeout(1000);
    expect(page.url()).toContain(url);
    await swipe([
      [x, y + 90],
      [x, y - 90],
    ]);
    await eventually(() => page.evaluate('scrollY')).toBeGreaterThan(100);

    const { plot, marker } = plotOf(page, '.vswr');
    await plot.evaluate((over) => over.scrollIntoView({ block: 'center' }));
    const box = await plot.boundingBox();
    const at = (share) => [box.x + share * box.width, box.y + box.height / 2];
    // Two fingers that part to three times their distance.
    await swipe([at(0.4), at(0.2)], [at(0.6), at(0.8)]);
    await eventually(() => button('Show all of the VSWR plot').isEnabled()).toBe(true);
    await plot.tap();
    const { lowHz, highHz } = station.design.band;
    const [middleGHz, thirdGHz] = [(lowHz + highHz) / 2e9, (highHz - lowHz) / 3e9];
    await eventually(() => marker(1)).toBeCloseTo(middleGHz, 1);
    await swipe([at(0.5), at(0.9)]);
    await eventually(() => marker(1)).toBeCloseTo(middleGHz + 0.4 * thirdGHz, 1);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);

    await button('Take control').click();
    await button('Park').click();
    await reaches('parked');
    expect(frames.sent.map(({ type }) => type)).toEqual(['scan', 'park']);

    const tracker = connect(dashboard.rotctldPort, '127.0.0.1');
    onTestFinished(() => void tracker.destroy());
    const track = async () => tracker.write('P 90 45\n') && String(await once(tracker, 'data'));
    expect([await track(), await page.locator('.position').count()]).toEqual(['RPRT 0\n', 0]);
    await button('Resume tracking').click();
    await page.getByText('Control is free').waitFor();
    await track();
    await pointsAt(45, 0);
    expect(await button('Resume tracking').count()).toBe(0);

    // On the narrowest phone, and zoomed in on the page's left edge.
    const stopIsOnScreen = () =>
      button('Emergency stop').evaluate((stop) => {
        const [box, { offsetLeft, offsetTop, width }] = [stop.getBoundingClientRect(), visualViewport];
        return box.left >= offsetLeft && box.right <= offsetLeft + width && box.top >= offsetTop;
      });
    await page.setViewportSize({ width: 320, height: 568 });
    await eventually(() => page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    await (await page.context().newCDPSession(page)).send('Emulation.setPageScaleFactor', { pageScaleFactor: 2.5 });
    await eventually(() => page.evaluate('visualViewport.scale')).toBe(2.5);
    await eventually(stopIsOnScreen).toBe(true);
    expect(errors).toEqual([]);
  });
});
