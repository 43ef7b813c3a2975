// Each reader on a file and on one 8 times its size, each run in a fresh process so that peak memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { report } from './report.js';

const READERS = new URL('../../dist/controller/config/files/rf-files.js', import.meta.url).href;
const GROWTH = 8;
/** Per byte, the large file may cost this many times the small one; quadratic growth would cost `GROWTH` times. */
const ALLOWED = 1.5;

const digits = (n) => Math.sin(n).toFixed(12);
const CASES = [
  {
    name: 'Touchstone two-port',
    call: 'readNetwork(path)',
    head: '# Hz S MA R 50\n',
    row: (n) => `${1e9 + n} ${[1, 2, 3, 4, 5, 6, 7, 8].map((k) => digits(n + k)).join(' ')}\n`,
  },
  {
    name: 'HFSS one-port, renormalised',
    call: 'readNetwork(path)',
    head: '# Hz S RI\n',
    row: (n) => `${1e9 + n} 0.3 ${digits(n)}\n! Gamma 0 ${digits(n)}\n! Port Impedance 376.7 ${digits(n)}\n`,
  },
  {
    name: 'Analyser CSV, falling in frequency',
    call: 'readNetwork(path)',
    head: 'freq[Hz];re:Trc1_S11;im:Trc1_S11;\n',
    row: (n) => `${9e9 - n};${digits(n)};${digits(n + 1)};\n`,
  },
  {
    name: 'MDIF',
    call: 'readNetwork(path)',
    head: 'BEGIN ACDATA\n# Hz S RI R 50\n% F n11x n11y\n',
    row: (n) => `${1e9 + n} ${digits(n)} ${digits(n + 1)}\n`,
    foot: 'END\n',
  },
  {
    name: 'CITI',
    call: 'readNetwork(path)',
    head: (count) =>
      `CITIFILE A.01.00\nVAR FREQ MAG ${count}\nDATA S RI\nSEG_LIST_BEGIN\nSEG 1e9 2e9 ${count}\nSEG_LIST_END\nBEGIN\n`,
    row: (n) => `${digits(n)},${digits(n + 1)}\n`,
    foot: 'END\n',
  },
  {
    name: 'C–V table',
    call: 'readCvTable(path)',
    head: 'Bias (V),C (pF),Q,Temperature,Frequency\n',
    row: (n) => `${(n / 1e5).toFixed(12)},${(2 / (1 + n / 1e5)).toFixed(12)},${digits(n)},${digits(n + 1)},1000000\n`,
  },
  {
    name: 'SPICE library',
    call: 'readSpiceDiode(path, "part7")',
    head: '* parts\n',
    row: (n) =>
      `.subckt part${n} a k\nL1 a m 0.7n\nC1 m k 0.1p\nD1 m k d1\n.model d1 d(is=1e-14 n=1.05 rs=0.5\n+ cjo=2p vj=3.5 m=1.4 bv=22)\n.ends\n`,
  },
];

function measure({ call, head, row, foot = '' }, bytes, path) {
  const rows = [''];
  for (let size = 0; size < bytes; ) size += rows[rows.push(row(rows.length)) - 1].length;
  rows[0] = typeof head === 'string' ? head : head(rows.length - 1);
  writeFileSync(path, rows.join('') + foot);
  const script = `const { readNetwork, readCvTable, readSpiceDiode } = await import(${JSON.stringify(READERS)});
    const [path, cpu, rss] = [process.argv[1], process.cpuUsage(), process.memoryUsage.rss()];
    ${call};
    const { user, system } = process.cpuUsage(cpu);
    console.log(JSON.stringify({ seconds: (user + system) / 1e6, memory: process.resourceUsage().maxRSS * 1024 - rss }));`;
  // A shell in between keeps Linux from counting this process's peak memory as the child's.
  const command = ['-c', '"$@"; exit', 'sh', process.execPath, '--input-type=module', '-e', script, path];
  return { bytes: statSync(path).size, ...JSON.parse(execFileSync('sh', command, { encoding: 'utf8' })) };
}

const dir = mkdtempSync(join(tmpdir(), 'tcda-bench-'));
try {
  for (const reader of CASES) {
    const [small, large] = [64e6 / GROWTH, 64e6].map((bytes) => measure(reader, bytes, join(dir, 'file')));
    const perByte = (key) => large[key] / large.bytes / (small[key] / small.bytes);
    report(`${reader.name}: CPU time per byte, 64 MB over 8 MB`, perByte('seconds'), {
      atMost: ALLOWED,
      detail: `${large.seconds.toFixed(1)} s`,
    });
    report(`${reader.name}: peak memory per byte, 64 MB over 8 MB`, perByte('memory'), {
      atMost: ALLOWED,
      detail: `${Math.round(large.memory / 1e6)} MB`,
    });
  }
} finally {
  rmSync(dir, { recursive: true });
}
