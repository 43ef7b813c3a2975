import { Command } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { bundledDesignNames } from '../../../controller/config/design/locate.js';
import { formatBand } from '../../../sim/scan/band.js';
import { formatColumns, type OutputOptions, printResult } from '../../terminal/output.js';

export function define(): Command {
  return new Command('list').description('list the bundled designs').action((options: OutputOptions) => {
    const designs = bundledDesignNames().map((name) => {
      const { description, band, maxScanDeg, vswrLimit, efficiencyFloor, groups } = loadDesign(name);
      return {
        name,
        description,
        band,
        maxScanDeg,
        vswrLimit,
        efficiencyFloor,
        groups: groups.map((group) => group.name),
      };
    });
    printResult(options, { designs }, () =>
      formatColumns([
        ['Name', 'Band', 'Cone', 'Description'],
        ...designs.map(({ name, band, maxScanDeg, description }) => [
          name,
          formatBand(band),
          `${maxScanDeg}°`,
          description,
        ]),
      ]),
    );
  });
}
