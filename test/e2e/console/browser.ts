import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { serveTcda } from '../../support/command.js';
import { findTool } from '../../support/environment.js';
import { scratchDir } from '../../support/scratch.js';

export const CHROMIUM = findTool('chromium', 'chromium-browser', 'google-chrome');

/** Generous, since a loaded machine is no failure. */
const PATIENCE_MS = 60_000;
export const TEST_OPTIONS = { timeout: 4 * PATIENCE_MS };

const OFFLINE_FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'];

let launched: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await launched)?.close());

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 100 });

/** `tcda serve` with a data folder of its own, until the test ends. */
export async function serve(args: string[] = [], env = {}) {
  const server = await serveTcda(['--data-dir', scratchDir(), ...args], { env: { ...process.env, ...env } });
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...server, get: async (path) => (await fetch(`${server.url}/api/v1/${path}`)).json() };
}

/** Serious and critical findings of axe-core, in both themes. */
async function auditOf(page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const findings = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical') findings.push(`${colorScheme}: ${id}: ${nodes[0].html}`);
    }
  }
  return findings;
}

/** The console in a tab of its own, as an operator sees it. `errors` gathers console errors and foreign requests. */
export async function openConsole(
  url: string,
  { viewport = { width: 1440, height: 900 }, fakeClock = false, touch = false } = {},
) {
  launched ??= chromium.launch({ executablePath: CHROMIUM, args: OFFLINE_FLAGS });
  const context = await (await launched).newContext({
    viewport,
    hasTouch: touch,
    isMobile: touch,
    reducedMotion: 'reduce',
  });
  onTestFinished(() => context.close());
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const errors: string[] = [];
  const frames = { sent: [], received: 0 };
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('request', (request) => request.url().includes(url) || errors.push(`Asked for ${request.url()}`));
  page.on('websocket', (socket) => {
    socket.on('framesent', ({ payload }) => frames.sent.push(JSON.parse(String(payload))));
    socket.on('framereceived', () => frames.received++);
  });
  if (fakeClock) await page.clock.install();
  await page.goto(url);

  const button = (name) => page.getByRole('button', { name, exact: true });
  /** The value under a heading of the status bar or of a readout. */
  const shown = (term) => page.locator(`dt:text-is("${term}") + dd`).textContent();
  const reaches = (state) => eventually(() => shown('State')).toBe(state);
  const pointsAt = async (thetaDeg, phiDeg) => {
    await page.locator('.position').getByText(`θ ${thetaDeg}°, φ ${phiDeg}°`, { exact: true }).waitFor();
    await reaches('holding');
  };
  const ask = async (thetaDeg, phiDeg) => {
    await page.getByLabel('θ theta').fill(String(thetaDeg));
    await page.getByLabel('φ phi').fill(String(phiDeg));
    await button('Steer').click();
  };
  return {
    page,
    errors,
    frames,
    button,
    shown,
    reaches,
    pointsAt,
    ask,
    steer: (thetaDeg, phiDeg) => ask(thetaDeg, phiDeg).then(() => pointsAt(thetaDeg, phiDeg)),
    alert: (text) => page.getByRole('alert').filter({ hasText: text }),
    openTab: (name) => page.getByRole('link', { name, exact: true }).click(),
    audit: () => auditOf(page),
    /** Fingers that come down together, move in straight lines from `[x, y]` to `[x, y]`, and lift. */
    async swipe(...fingers: number[][][]) {
      const input = await context.newCDPSession(page);
      const at = (share) =>
        fingers.map(([[x, y], [toX, toY]], id) => ({ id, x: x + share * (toX - x), y: y + share * (toY - y) }));
      const touch = (type, touchPoints) => input.send('Input.dispatchTouchEvent', { type, touchPoints });
      // Together, or a busy page would turn the first touch into a long press.
      await Promise.all([touch('touchStart', at(0)), touch('touchMove', at(0.25))]);
      for (const share of [0.5, 0.75, 1]) await touch('touchMove', at(share));
      // Fingers that lift while moving fling the page, which then scrolls on under the next step.
      await page.waitForTimeout(100);
      await touch('touchEnd', []);
    },
    async save(name) {
      const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      const bytes = readFileSync(await download.path());
      return { name: download.suggestedFilename(), bytes, text: String(bytes) };
    },
  };
}

/** The area inside a line plot's axes, and the number in the field of each of its markers. */
export function plotOf(page, panel: string) {
  const field = (number) => page.locator(panel).getByLabel(`Position of marker ${number}`);
  return {
    plot: page.locator(`${panel} .u-over`),
    field,
    marker: (number) => field(number).inputValue().then(Number.parseFloat),
  };
}
