import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT } from './environment.js';

export const TCDA = join(ROOT, 'dist', 'cli', 'main.js');

/** Starts the built `tcda`. `waitFor` resolves with the first match in its output; `stop` ends it by its id. */
export function startTcda(args: string[], { entry = TCDA, ...options }: Record<string, unknown> = {}) {
  const child = spawn(process.execPath, [entry as string, ...args], options);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
      child.emit('output');
    });
  }
  const finished = once(child, 'close').then(([code]) => ({ code, ...output }));
  const waitFor = (pattern: RegExp) =>
    new Promise<RegExpMatchArray>((resolve, reject) => {
      const look = () => {
        const match = `${output.stdout}\n${output.stderr}`.match(pattern);
        if (!match) return;
        child.off('output', look);
        resolve(match);
      };
      child.on('output', look);
      finished.then(({ code }) => reject(new Error(`tcda ended (${code}) before ${pattern}:\n${output.stderr}`)));
      look();
    });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return finished;
  };
  return { child, output, finished, waitFor, stop };
}

/** Runs the built `tcda` to its end. */
export function runTcda(args: string[], options = {}) {
  return startTcda(args, options).finished;
}

/** Starts `tcda serve` on a free loopback port, unless `args` names one. */
export async function serveTcda(args: string[] = [], options = {}) {
  const running = startTcda(['serve', '--port', '0', ...args], options);
  const [url] = await running.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
  return { ...running, url };
}
