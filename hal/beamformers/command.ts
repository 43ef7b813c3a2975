import { type ChildProcess, spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve as resolvePath } from 'node:path';
import { z } from 'zod';
import { quote } from '../../sim/base/input-error.js';
import type { BeamformerDriver, Steering } from '../beamformer.js';
import { DeviceError } from '../device-error.js';

const PLACEHOLDER = /\{(thetaDeg|phiDeg)\}/g;
const KEPT_CHARACTERS = 2000;
/** How long the last words of a failed program are waited for. A child of its own may hold the pipe open. */
const LAST_WORDS_MS = 200;
const IS_WINDOWS = process.platform === 'win32';

const argument = z
  .string()
  .refine((text) => !text.includes('\0'), { error: 'must not hold a NUL character.' })
  .refine((text) => !/\{\w+\}/.test(text.replace(PLACEHOLDER, '')), {
    error: 'has an unknown placeholder; there are {thetaDeg} and {phiDeg}.',
  });

const commandOptions = z.strictObject({
  command: z
    .array(argument, { error: 'must be a list, such as [python3, steer.py, "{thetaDeg}"]: no shell splits it.' })
    .min(1)
    .max(100),
});

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A name is looked for on PATH, and a path from `folder`. */
function locate(program: string, folder: string): string {
  const places = /[\\/]/.test(program) ? [folder] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = IS_WINDOWS ? [program, `${program}.exe`] : [program];
  const found = places.flatMap((place) => names.map((name) => resolvePath(place, name))).find(isProgram);
  if (found) return found;
  throw new DeviceError('not-found', `There is no program ${quote(program)}, or it may not be run.`);
}

/** Ends the program and, where there are process groups, all that it started. */
function kill(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(IS_WINDOWS ? child.pid : -child.pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

function run(command: readonly string[], folder: string, steering: Steering, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const [program, ...templates] = command;
    const fill = (_: string, key: 'thetaDeg' | 'phiDeg'): string => String(Number(steering[key].toFixed(6)));
    const child = spawn(
      locate(program, folder),
      templates.map((template) => template.replace(PLACEHOLDER, fill)),
      { cwd: folder, stdio: ['pipe', 'ignore', 'pipe'], detached: !IS_WINDOWS, windowsHide: true },
    );
    const end = (): void => kill(child);
    signal.addEventListener('abort', end);
    child.on('error', ({ code }: NodeJS.ErrnoException) => {
      reject(new DeviceError('not-found', `${quote(program)} could not be started (${code}).`));
    });
    let complaint = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(-KEPT_CHARACTERS);
    });
    child.on('exit', (code, killedBy) => {
      signal.removeEventListener('abort', end);
      const timer = setTimeout(() => child.stderr.destroy(), LAST_WORDS_MS);
      if (code === 0) resolve();
      else end();
      child.on('close', () => {
        clearTimeout(timer);
        const lastLine = complaint.trim().split('\n').at(-1);
        const how = `${quote(program)} ended with ${killedBy ?? `exit code ${code}`}`;
        reject(new DeviceError('rejected', `${how}${lastLine ? `: ${quote(lastLine)}` : ''}.`));
      });
    });
    // A program that takes its angles as arguments need not read this.
    child.stdin.on('error', () => {}).end(`${JSON.stringify(steering)}\n`);
  });
}

/** Runs a program of the user's, with no shell, and gives it the `Steering` as JSON on standard input. */
export const commandBeamformer: BeamformerDriver<z.output<typeof commandOptions>> = {
  options: commandOptions,
  create: ({ folder }, { command }) => ({
    steer: (steering, signal) => run(command, folder, steering, signal),
    identify: async () => `${locate(command[0], folder)} is there. It was not run.`,
  }),
};
