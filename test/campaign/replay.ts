// Prints one sequence of the campaign, with every byte and state: npx tsx test/campaign/replay.ts SEED
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { drawScenario } from './scenario.js';
import { campaignTable, runSequence } from './sequence.js';

const seed = Number(process.argv[2] ?? 1);
console.log(JSON.stringify(drawScenario(seed).rigFile));
const { violations } = await runSequence(seed, await campaignTable(resolveDataDir()), { log: console.log });
for (const [rule, detail] of violations) console.log(`BROKEN ${rule} ${detail}`);
process.exitCode = violations.size === 0 ? 0 : 1;
