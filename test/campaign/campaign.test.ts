import { describe, expect, it } from 'vitest';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { WAIVERS } from './command-rules.js';
import { drawScenario, FIRST_BOARD_SEED } from './scenario.js';
import { campaignTable, runSequence } from './sequence.js';

const seeds = (count, first = 1) => Array.from({ length: count }, (_, index) => first + index);
const table = await campaignTable(resolveDataDir());

it('breaks no rule in the first 150 sequences of the campaign', async () => {
  const broken = [];
  const totals = {};
  for (const seed of seeds(150)) {
    const { violations, tally } = await runSequence(seed, table);
    broken.push(...[...violations].map(([rule, detail]) => `seed ${seed}: ${rule} ${detail}`));
    for (const [key, count] of Object.entries(tally)) totals[key] = (totals[key] ?? 0) + count;
  }
  expect(broken).toEqual([]);
  expect(totals.permits).toBeGreaterThan(250);
  expect(totals.exposures).toBeGreaterThan(5);
  expect(Object.keys(WAIVERS).reduce((sum, key) => sum + totals[key], 0) / totals.commands).toBeLessThan(0.01);
});

it('breaks no rule in the first 30 sequences with a bias board, or in one where it trips and cannot be read', async () => {
  let deaths = 0;
  for (const seed of [...seeds(30, FIRST_BOARD_SEED), 1_002_560]) {
    const { violations, tally } = await runSequence(seed, table);
    expect([...violations], `seed ${seed}`).toEqual([]);
    deaths += tally.deaths;
  }
  expect(deaths).toBeGreaterThan(10);
});

it('plays a seed the same way each time', async () => {
  const [first, second] = [[], []];
  for (const lines of [first, second])
    await runSequence(7, table, { log: (line) => lines.push(line.replace(/memory:\S+/g, 'PORT')) });
  expect(first.length).toBeGreaterThan(50);
  expect(second).toEqual(first);
});

describe('the judge catches', () => {
  const withChannels = (change) => (rig) => ({
    ...rig,
    channels: rig.channels.map((each) => ({ ...each, ...change(each) })),
  });
  const widened = (rig) => ({
    ...withChannels(({ maxV }) => ({ maxV: maxV * 1.002 }))(rig),
    design: { ...rig.design, groups: rig.design.groups.map((group) => ({ ...group, maxV: 15.03 })) },
  });
  const truncating = (source) => ({
    ...source,
    write: (levels, signal) =>
      source.write(new Map([...levels].map(([output, volts]) => [output, volts - 0.0004])), signal),
  });
  const echoing = (source) => {
    const written = new Map();
    return {
      ...source,
      write: (levels, signal) =>
        source.write(levels, signal).then(() => [...levels].map((level) => written.set(...level))),
      read: async (outputs, signal) => new Map([...(await source.read(outputs, signal)), ...written]),
    };
  };
  const relapsing = (source) => {
    let last = new Map();
    return {
      ...source,
      write: async (levels, signal, watchful) => {
        await source.write(levels, signal, watchful);
        if (!watchful) await source.write(new Map([...levels].map(([n, volts]) => [n, last.get(n) ?? volts])), signal);
        await source.write(levels, signal, watchful);
        last = levels;
      },
    };
  };
  const anonymous = (source, identity) => ({
    ...source,
    connect: async (...given) => ({ ...(await source.connect(...given)), ...(identity && { identity }) }),
  });
  const neverStalling = (controller) => {
    controller.stalls.start = () => {};
    return controller;
  };

  it.each([
    ['range', 'a limit raised by 0.2%', { rig: widened }],
    ['range', 'a driver that rounds down past 0 V', { source: truncating }],
    [
      'slew',
      'a slew limit that is half as much again',
      { rig: withChannels(({ slewVPerS }) => ({ slewVPerS: 1.5 * slewVPerS })) },
    ],
    ['permit', 'a read-back that only repeats what was written', { source: echoing }],
    [
      'permit',
      'a heartbeat that is too slow',
      { rig: (rig) => ({ ...rig, timing: { ...rig.timing, heartbeatMs: 2000 } }) },
    ],
    ['lead', 'no lead time', { rig: (rig) => ({ ...rig, timing: { ...rig.timing, permitLeadMs: 0 } }) }],
    ['away', 'a driver that goes back a step in a park', { source: relapsing }],
    [
      'range',
      'swapped boxes that pass for each other',
      { source: anonymous },
      ({ steps }) => steps.some(({ act }) => act === 'swap'),
    ],
    [
      'permit',
      'a supply that is not asked about its switches',
      { source: (source) => ({ ...source, check: async () => {} }) },
      ({ steps }) => steps.some(({ fault }) => fault === 'off'),
    ],
    ['permit', 'a permit that outlasts a freeze', { controller: neverStalling }],
    ['live', 'a read-back that hides a live line', { source: echoing }],
    ['park', 'a wrong safe bias', { rig: withChannels(({ safeV }) => ({ safeV: safeV + 1 })) }],
    ['latch', 'a scan that resumes by itself', { rig: (rig) => ({ ...rig, autoResume: true }) }],
    [
      'answer',
      'a request that is dropped',
      { controller: (controller) => Object.assign(controller, { park: () => new Promise(() => {}) }) },
    ],
  ])('%s: %s', async (rule, _, sabotage, isRelevant = (_scenario) => true) => {
    for (const seed of seeds(1000).filter((seed) => isRelevant(drawScenario(seed)))) {
      if ((await runSequence(seed, table, { sabotage })).violations.has(rule)) return;
    }
    expect.unreachable(`No sequence broke the rule "${rule}".`);
  });

  const withFailsafe = (change) => (source) => {
    const { failsafe } = source;
    return failsafe
      ? { ...source, failsafe: Object.create(failsafe, Object.getOwnPropertyDescriptors(change(failsafe))) }
      : source;
  };
  const withLimits = (change) =>
    withFailsafe(({ setLimits }) => ({
      setLimits: (limits) => setLimits(new Map([...limits].map(([n, each]) => [n, { ...each, ...change(each) }]))),
    }));
  const patient = (rig) => ({
    ...rig,
    sources: rig.sources.map((each, index) =>
      index ? each : { ...each, options: { ...each.options, watchdogMs: 600 } },
    ),
  });

  it.each([
    ['failsafe', 'a watchdog of 600 ms', { rig: patient }],
    ['failsafe', 'a board with the wrong safe level', { source: withLimits(({ minV }) => ({ safeV: minV })) }],
    ['slew', 'a board that ramps too fast', { source: withLimits(({ maxStepV }) => ({ maxStepV: 2 * maxStepV })) }],
    ['pin', 'sources that do not wait for the pin', { source: withFailsafe(() => ({ mayPermit: false })) }],
  ])('%s: %s', async (rule, _, sabotage) => {
    for (const seed of seeds(200, FIRST_BOARD_SEED)) {
      if ((await runSequence(seed, table, { sabotage })).violations.has(rule)) return;
    }
    expect.unreachable(`No sequence broke the rule "${rule}".`);
  });
});
