import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { Command, Option } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { resolveDataDir } from '../../../controller/config/host/package-path.js';
import { describeOptimized, describeProgress } from '../../../controller/planning/design-search/describe.js';
import { checkProblem, optimizeDesign } from '../../../controller/planning/design-search/optimize.js';
import { DEFAULT_STARTS } from '../../../controller/planning/design-search/starts.js';
import { InputError } from '../../../sim/base/input-error.js';
import { RLC_ELEMENTS } from '../../../sim/model/circuit.js';
import { type Band, parseBand } from '../../../sim/scan/band.js';
import { fundamentalBinding } from '../../../sim/synthesis/binding.js';
import { stringChoices } from '../../../sim/synthesis/diode-strings.js';
import { parsePartChoice } from '../../../sim/synthesis/part-choice.js';
import { threeAngles } from '../../../sim/synthesis/scoring.js';
import type { Problem } from '../../../sim/synthesis/search.js';
import { defaultHeightM, type SearchableDesign, type SearchSpace } from '../../../sim/synthesis/space.js';
import { GROUNDS, type TemplateChanges, templateFrom } from '../../../sim/synthesis/template.js';
import { parseTolerance, type Tolerance } from '../../../sim/synthesis/tolerance.js';
import { parseBound } from '../../../sim/synthesis/variables.js';
import { countOption, powerOption, quantityOption } from '../../options/quantity.js';
import { type OutputOptions, printProgress, printResult } from '../../terminal/output.js';

interface OptimizeFlags extends OutputOptions, TemplateChanges {
  readonly out: string;
  readonly force?: boolean;
  readonly from: string;
  readonly band?: Band;
  readonly scan?: number;
  readonly vswr?: number;
  readonly efficiency?: number;
  readonly coPolar?: number;
  readonly power?: number;
  readonly tolerance?: Tolerance;
  readonly minWidth?: number;
  readonly height?: number;
  readonly pitch?: number;
  readonly bound?: SearchSpace['bounds'];
  readonly spare?: number;
  readonly widest?: boolean;
  readonly refine?: boolean;
  readonly threeAngles?: boolean;
  readonly seed: number;
  readonly starts: number;
  readonly threads?: number;
  readonly dataDir?: string;
}

/** The command as typed, less the options that do not change its result. */
function commandLine(): string {
  const words = process.argv.slice(2).filter((word, index, all) => {
    const follows = /^--(out|threads|data-dir)$/.test(all[index - 1] ?? '');
    return !follows && !/^--(out|threads|data-dir|force|json)(=|$)/.test(word);
  });
  return ['tcda', ...words.map((word) => (/^[\w.,:=/-]+$/.test(word) ? word : JSON.stringify(word)))].join(' ');
}

function problemFrom(options: OptimizeFlags): Problem<SearchableDesign> {
  const template = templateFrom<SearchableDesign>(loadDesign(options.from), {
    ...options,
    name: parse(options.out).name.slice(0, 100),
    maxScanDeg: options.scan,
    vswrLimit: options.vswr,
    efficiencyFloor: options.efficiency,
    coPolarFloor: options.coPolar,
    powerDbm: options.power,
    pitchM: options.pitch,
  });
  return {
    template: { ...template, madeBy: commandLine() },
    maxHeightM: options.height ?? defaultHeightM(template.band),
    minWidthM: options.minWidth,
    bounds: options.bound,
    tolerance: options.tolerance,
    strings: options.power === undefined ? undefined : stringChoices(template, options),
    widest: options.widest,
    refine: options.refine,
    directions: options.threeAngles ? threeAngles(template.maxScanDeg) : undefined,
  };
}

/** The first SIGINT or SIGTERM ends the search; a second one ends the process. */
function interruption(): AbortController {
  const search = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'];
  const interrupt = (): void => search.abort();
  for (const name of signals) process.on(name, interrupt);
  search.signal.addEventListener('abort', () => {
    for (const name of signals) process.off(name, interrupt);
    printProgress('Interrupted: keeping the best design so far. Interrupt again to skip its verification.');
  });
  return search;
}

async function run(options: OptimizeFlags): Promise<void> {
  const { out, seed, starts, threads } = options;
  if (existsSync(out) && !options.force) throw new InputError(`${out} exists. Add --force to replace it.`, 'exists');
  const problem = problemFrom(options);
  checkProblem(problem);
  const hopeless = fundamentalBinding(problem);
  if (hopeless) printProgress(`${hopeless.message} Searching for the nearest design.`);
  const search = interruption();
  let shown = '';
  const result = await optimizeDesign(problem, {
    ...{ seed, starts, threads, outPath: out, dataDir: resolveDataDir(options.dataDir), signal: search.signal },
    spareV: options.spare,
    onProgress(progress) {
      const line = describeProgress(progress);
      if (line !== shown) printProgress(line);
      shown = line;
    },
    onVerifying() {
      printProgress(`Saved ${out}. Building its table and verifying it…`);
    },
  });
  const report = { ...result, passed: result.verification.passed && result.sensitivity?.passed !== false, path: out };
  printResult(options, report, () => `${describeOptimized(result)}\n\nRun it with: tcda serve --design ${out}`);
  if (!report.passed) process.exitCode = 1;
}

function addRequirement(command: Command): void {
  command
    .optionsGroup('Requirement (by default, that of the --from design):')
    .option('--band <low:high>', 'band, such as 1GHz:5GHz', parseBand)
    .option('--widest', "keep the band's top, and find the lowest low end")
    .option('--scan <deg>', 'half-angle of the scan cone', quantityOption('--scan', 'deg', 0, 89))
    .option('--vswr <ratio>', 'VSWR limit', quantityOption('--vswr', '', 1.01, 100))
    .option('--efficiency <share>', 'efficiency floor', quantityOption('--efficiency', '', 0, 0.999))
    .option(
      '--co-polar <share>',
      'floor on the efficiency into the wanted polarisation',
      quantityOption('--co-polar', '', 0, 0.999),
    )
    .addOption(powerOption())
    .option(
      '--tolerance <list>',
      'errors that the limits must survive, such as etchM=0.05mm,heightM=0.2mm,eps=0.05,strayF=10fF,strayH=0.3nH',
      parseTolerance,
    )
    .option(
      '--min-width <length>',
      "a geometry's narrowest strip or gap (default: 0.2mm)",
      quantityOption('--min-width', 'm', 1e-5, 0.01),
    )
    .option(
      '--height <length>',
      'greatest height (default: 47.2mm at a top of 5GHz, in proportion)',
      quantityOption('--height', 'm', 1e-5, 10),
    );
}

function addParts(command: Command): void {
  command
    .optionsGroup(
      'Parts (a part is none, fixed, ideal,minF=13fF,maxF=65fF, or a diode: MAVR-011020,series=3,maxV=12.\nWith --power, the search chooses the diodes and counts that are left out):',
    )
    .option(
      '--from <design>',
      'the circuit or geometry that gives the form of the cell and its diodes',
      'wide70-start',
    );
  for (const element of RLC_ELEMENTS) {
    command.option(`--${element} <part>`, `the ${element} element`, (text) => parsePartChoice(text, `--${element}`));
  }
  command
    .addOption(new Option('--loaded-stub <which>', 'the balun stub that --stub loads').choices(['open', 'short']))
    .addOption(new Option('--ground <kind>', 'the ground plane').choices(GROUNDS))
    .option(
      '--superstrate-eps <eps>',
      'permittivity of the superstrate',
      quantityOption('--superstrate-eps', '', 1, 20),
    )
    .option(
      '--pitch <length>',
      'element spacing, which a circuit does not depend on',
      quantityOption('--pitch', 'm', 1e-5, 10),
    )
    .option(
      '--bound <name=low:high>',
      'range of one value; may be repeated',
      (text, earlier?: SearchSpace['bounds']) => ({
        ...earlier,
        ...Object.fromEntries([parseBound(text)]),
      }),
    );
}

export function define(): Command {
  const command = new Command('optimize')
    .description('search for the circuit values or dimensions that meet a requirement, and verify them')
    .requiredOption('--out <file>', 'design file to write')
    .option('--force', 'replace that file if it exists')
    .option('--data-dir <dir>', 'where the table is cached');
  addRequirement(command);
  addParts(command);
  return command
    .optionsGroup('Search:')
    .option(
      '--spare <volts>',
      "do without the bottom of each diode's range, which leaves it to calibration",
      quantityOption('--spare', 'V', 0, 100),
    )
    .option('--refine', 'start near the values of the --from design, not at random')
    .option('--three-angles', 'optimise only broadside and the two principal edges; the whole cone is still verified')
    .option('--seed <n>', 'seed', countOption('--seed', 0, 2 ** 31 - 1), 1)
    .option('--starts <n>', 'independent starts', countOption('--starts', 1, 1000), DEFAULT_STARTS)
    .option('--threads <n>', 'worker threads (default: one for each core)', countOption('--threads', 1, 64))
    .action(run);
}
