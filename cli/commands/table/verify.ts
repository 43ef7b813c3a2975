import { Command } from 'commander';
import { modelCautions } from '../../../controller/config/design/cautions.js';
import { selectTable } from '../../../controller/planning/table/select.js';
import { withTableThreads } from '../../../controller/planning/table/threads.js';
import { verifyOn } from '../../../controller/planning/table/verify.js';
import { VERIFY_POINTS } from '../../../sim/prediction/verify.js';
import { countOption, quantityOption } from '../../options/quantity.js';
import { angleProgress, type TableOptions, tableRequest, withTableOptions } from '../../options/table.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { describeVerification } from '../../text/table.js';

interface TableVerifyFlags extends TableOptions {
  readonly vswr?: number;
  readonly efficiency?: number;
  readonly points: number;
}

export function define(): Command {
  const description = 'check a table between its nodes, on finer frequencies; exit 1 if any angle misses a limit';
  return withTableOptions(new Command('verify').description(description))
    .argument('[file]', 'a table file (default: the table that serve would use)')
    .option('--vswr <limit>', "judge by this limit in place of the design's", quantityOption('--vswr', '', 1, 100))
    .option(
      '--efficiency <floor>',
      "judge by this floor in place of the design's",
      quantityOption('--efficiency', '', 0, 1),
    )
    .option('--points <count>', 'frequencies across the band', countOption('--points', 201, 10_001), VERIFY_POINTS)
    .action((file: string | undefined, options: TableVerifyFlags) =>
      withTableThreads(options, async (pool) => {
        const { table, design } = await selectTable(pool, file, tableRequest(options));
        const [cautions, result] = await Promise.all([
          pool.run('scanCautions', design),
          verifyOn(pool, table, design, {
            vswrLimit: options.vswr,
            efficiencyFloor: options.efficiency,
            points: options.points,
            onProgress: angleProgress('Verifying'),
          }),
        ]);
        printResult(options, { design: design.name, ...result }, describeVerification);
        [...modelCautions(design), ...cautions].forEach(printProgress);
        if (!result.passed) process.exitCode = 1;
      }),
    );
}
