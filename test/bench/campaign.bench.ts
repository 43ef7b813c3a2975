// 100,000 seeded sequences of requests, stops and faults, judged at the emulators' outputs. One process for each core.
// To run other seeds: npx tsx test/bench/campaign.bench.ts FIRST LAST. Those from 1000001 have a bias board.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { WAIVERS } from '../campaign/command-rules.js';
import { campaignTable, runSequence } from '../campaign/sequence.js';
import { report } from './report.js';

const [first = 1, last = 100_000, stride] = process.argv.slice(2).map(Number);

async function playShare() {
  // Every timer of the simulated clock, and every abort, would else record a stack.
  Error.stackTraceLimit = 0;
  const table = await campaignTable(resolveDataDir());
  const results = [];
  for (let seed = first; seed <= last; seed += stride) {
    const { violations, tally } = await runSequence(seed, table);
    for (const [rule, detail] of violations) console.log(`  seed ${seed} breaks "${rule}" ${detail}`);
    results.push({ ...tally, broken: Number(violations.size > 0) });
  }
  process.send(results, () => process.disconnect());
}

async function playAll() {
  const count = Math.min(8, availableParallelism());
  const shares = Array.from({ length: count }, async (_, index) => {
    const child = fork(process.argv[1], [first + index, last, count].map(String), {
      execArgv: [...process.execArgv, '--max-semi-space-size=64'],
    });
    let results = [];
    child.once('message', (message) => (results = message));
    await once(child, 'close');
    return results;
  });
  const results = (await Promise.all(shares)).flat();
  const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
  const counted = (key) => total(key).toLocaleString('en');
  report('sequences played', results.length, {
    atLeast: last - first + 1,
    unit: '',
    detail: `${counted('requests')} requests, ${counted('faults')} faults, ${counted('commands')} set commands, ${counted('permits')} permits, ${counted('deaths')} deaths of the host`,
  });
  report('sequences that broke a rule', total('broken'), { atMost: 0, unit: '' });
  const percent = (count) => (100 * count) / total('commands');
  const waivers = Object.keys(WAIVERS);
  report('set commands under a waiver', percent(waivers.reduce((sum, key) => sum + total(key), 0)), {
    atMost: 1,
    unit: '%',
    detail: waivers.map((key) => `${key} ${percent(total(key)).toFixed(3)}%`).join(', '),
  });
  report('permits on a wrong bias that the box reported as right', total('blindPermits'), { unit: '' });
  report('silent faults that stood under the permit until the next heartbeat', total('exposures'), { unit: '' });
}

await (stride ? playShare() : playAll());
