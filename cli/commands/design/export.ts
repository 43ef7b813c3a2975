import { Command } from 'commander';
import { exportNetwork } from '../../../controller/config/design/export-network.js';
import { loadDesign } from '../../../controller/config/design/load.js';
import { SWEEP_POINTS } from '../../../sim/scan/band.js';
import { countOption, quantityOption } from '../../options/quantity.js';
import { type OutputOptions, printResult } from '../../terminal/output.js';

export function define(): Command {
  return new Command('export')
    .description("write a design's cell as multi-port Touchstone files, one for each scan angle")
    .argument('<design>', 'a bundled name or a design file')
    .requiredOption('--out <folder>', 'a new or empty folder')
    .option('--step <degrees>', 'step in θ and φ', quantityOption('--step', 'deg', 2, 15), 5)
    .option('--points <count>', 'frequencies in each file', countOption('--points', 21, 1001), SWEEP_POINTS)
    .action((design: string, options: OutputOptions & { out: string; step: number; points: number }) => {
      printResult(
        options,
        exportNetwork(loadDesign(design), options.out, { stepDeg: options.step, points: options.points }),
        ({ fileCount, ports, designFile }) =>
          `Wrote ${fileCount} files with the ports ${ports.join(', ')}. ${designFile} loads them as a full-wave model.`,
      );
    });
}
