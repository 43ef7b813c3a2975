import { createInterface } from 'node:readline';
import { Command, Option } from 'commander';
import { loadRig } from '../../controller/config/rig/load.js';
import type { Rig } from '../../controller/config/rig/rig.js';
import { type BenchOptions, type EmulatedBench, emulateBench } from '../../controller/procedures/emulation/bench.js';
import {
  BENCH_COMMAND_HELP,
  type BenchCommand,
  parseBenchCommand,
  parseTimedCommand,
} from '../../controller/procedures/emulation/bench-commands.js';
import { DEVICE_NAMES, rigOfDevice } from '../../controller/procedures/emulation/device-rig.js';
import { traceTo } from '../../hal/link/trace.js';
import { InputError } from '../../sim/base/input-error.js';
import { countOption } from '../options/quantity.js';
import { formatColumns, type OutputOptions, printProgress, printResult, reportFailure } from '../terminal/output.js';

interface EmulateFlags extends OutputOptions {
  readonly rig?: string;
  readonly set?: readonly string[];
  readonly fault?: readonly string[];
  readonly tcp?: number | true;
  readonly pty?: string | true;
  readonly baud?: number;
  readonly seed?: number;
  readonly trace?: boolean;
  readonly firmware?: boolean;
}

const HELP = formatColumns([...BENCH_COMMAND_HELP, ['quit', 'ends the emulator, as Ctrl-C does']]);

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

function chooseRig(device: string | undefined, { rig, set = [], tcp, pty }: EmulateFlags): Promise<Rig> {
  if (device !== undefined && rig === undefined) return rigOfDevice(device, set);
  if (device !== undefined || rig === undefined) {
    throw new InputError(`Give either --rig, or one of these devices: ${DEVICE_NAMES.join(', ')}.`);
  }
  if (typeof tcp === 'number' || typeof pty === 'string')
    throw new InputError('With --rig, name the ports in the rig.');
  return loadRig(rig);
}

function servingOf({ tcp, pty, baud, seed, trace, firmware }: EmulateFlags): BenchOptions {
  return {
    baud,
    seed,
    firmware,
    trace: trace ? (name) => traceTo(printProgress, name) : undefined,
    ...(tcp !== undefined && { on: 'tcp', ...(tcp !== true && { tcpPort: tcp }) }),
    ...(pty !== undefined && { on: 'pty', ...(pty !== true && { linkPath: pty }) }),
  };
}

/** Takes orders from --fault and from standard input, until `quit` or a signal. The end of the input is neither. */
async function operate(bench: EmulatedBench, options: EmulateFlags): Promise<void> {
  const run = async (command: BenchCommand): Promise<void> =>
    printResult(options, { done: await command() }, ({ done }) => done);
  const attempt = (command: BenchCommand): Promise<unknown> =>
    run(command).catch((error) => reportFailure(error, !!options.json));
  const timed = (options.fault ?? []).map((text) => parseTimedCommand(bench, text));
  for (const { command, afterMs } of timed) if (afterMs === 0) printProgress(await command());

  const input = createInterface({ input: process.stdin });
  const keepAlive = setInterval(() => {}, 3_600_000);
  await new Promise((quit) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, quit);
    const devices = bench.devices.map(({ name, driver, emulator }) => ({ name, driver, port: emulator.port }));
    printResult(options, { devices }, () => formatColumns(devices.map((device) => Object.values(device))));
    printProgress('Emulating, on the simulated array. Type "help" for the faults, or Ctrl-C to end.');
    for (const { command, afterMs } of timed) if (afterMs > 0) setTimeout(attempt, afterMs, command).unref();
    let turn: Promise<unknown> = Promise.resolve();
    input.on('line', (line) => {
      const word = line.trim().toLowerCase();
      const command = word === 'help' ? () => HELP : () => parseBenchCommand(bench, line)();
      if (word !== '') turn = turn.then(word === 'quit' ? quit : () => attempt(command));
    });
  });
  clearInterval(keepAlive);
  input.close();
  process.stdin.destroy();
}

export function define(): Command {
  return new Command('emulate')
    .description("serve an instrument's wire protocol, wired to the simulated array")
    .argument('[device]', DEVICE_NAMES.join(', '))
    .option('--rig <file>', "serve all of a rig's instruments on one array, at its own ports where possible")
    .addOption(
      new Option('--set <key=value>', "a driver's rig key, such as model=ad5764").argParser(repeated).conflicts('rig'),
    )
    .addOption(
      new Option('--pty [path]', 'on a pseudo-terminal (the default where socat is installed)').conflicts('tcp'),
    )
    .option('--tcp [port]', 'on a loopback port', countOption('--tcp', 0, 65_535))
    .option('--baud <rate>', "sets the wire time (default: the driver's rate)", countOption('--baud', 50, 1e8))
    .option('--fault <command[@time]>', 'such as garbage, unplug@5s or "drift output=2@10s"; repeatable', repeated)
    .option('--seed <n>', 'for fragments and noise', countOption('--seed', 0, 2 ** 31))
    .addOption(new Option('--firmware', 'bias boards run their built sketch, on a simulated Uno').conflicts('baud'))
    .option('--trace', 'log every byte on the wire to standard error')
    .addHelpText('after', `\nCommands, for --fault or typed while it runs:\n${HELP}`)
    .action(async (device: string | undefined, options: EmulateFlags) => {
      const rig = await chooseRig(device, options);
      if (options.firmware && !rig.sources.some(({ driver }) => driver === 'bias-board')) {
        throw new InputError('--firmware is for a bias-board, and there is none here.');
      }
      const bench = await emulateBench(rig, servingOf(options));
      await operate(bench, options).finally(() => bench.close());
    });
}
