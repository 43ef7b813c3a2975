import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { parseRig } from '../../controller/config/rig/load.js';
import { openStation } from '../../controller/station/station.js';
import { ROOT } from '../support/environment.js';

const FOLDER = join(ROOT, 'examples', 'rigs');

it.each(readdirSync(FOLDER))('%s loads, and scans with its ports emulated', async (file) => {
  const path = join(FOLDER, file);
  const text = readFileSync(path, 'utf8');
  await parseRig(text, path);
  const rig = await parseRig(text.replace(/port: (\/dev\/\w+|COM\d+)/g, 'port: emulator'), path);
  expect(rig.sources.filter(({ port }) => port !== 'emulator' && port !== '')).toEqual([]);

  const sources = rig.sources.map((source) => ({
    ...source,
    timeoutMs: 10_000,
    ...(source.driver === 'bias-board' && { options: { ...source.options, watchdogMs: 60_000 } }),
  }));
  const station = await openStation({ rig: { ...rig, sources } });
  onTestFinished(() => station.close());
  const { tuning } = await station.controller.scan({ thetaDeg: Math.min(60, rig.design.maxScanDeg), phiDeg: 40 });
  for (const { name, group } of rig.channels) {
    expect(station.simulation.array.diodeV(name)).toBeCloseTo(tuning[group].diodeV, 2);
  }
  expect(station.controller.state.transmitPermit).toBe(true);
});
