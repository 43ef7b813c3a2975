import { Command } from 'commander';
import { modelCautions } from '../../../controller/config/design/cautions.js';
import { buildTableFile, selectTable } from '../../../controller/planning/table/select.js';
import { summariseTable } from '../../../controller/planning/table/table.js';
import { withTableThreads } from '../../../controller/planning/table/threads.js';
import { floorShortfall } from '../../../sim/prediction/shortfall.js';
import { type TableOptions, tableRequest, withTableOptions } from '../../options/table.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { describeTable } from '../../text/table.js';

export function define(): Command {
  return withTableOptions(new Command('build').description('find the best bias at every angle of the cone'))
    .option('--out <file>', 'write the table here (default: keep it in the data folder, ready for serve)')
    .action(async (options: TableOptions & { out?: string }) => {
      const { out } = options;
      const request = tableRequest(options);
      const { table, design, cautions } = await withTableThreads(request, async (pool) => {
        const built = await (out === undefined
          ? selectTable(pool, undefined, request)
          : buildTableFile(pool, out, request));
        return { ...built, cautions: await pool.run('scanCautions', built.design) };
      });
      const summary = summariseTable(table);
      const meetsLimits = summary.worstVswr <= design.vswrLimit && floorShortfall(design, summary) <= 0;
      printResult(options, { ...summary, meetsLimits, out: out ?? null }, describeTable);
      [...modelCautions(design), ...cautions].forEach(printProgress);
      if (!meetsLimits) printProgress('This misses the design\'s limits; "tcda table verify" shows where.');
      if (out !== undefined) printProgress(`Wrote ${out}.`);
    });
}
