import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { findTool } from '../../support/environment.js';

export const NGSPICE = findTool('ngspice');

/** The table that ngspice prints for an exported netlist, by column. It must run with no complaint. */
export function simulate(path: string) {
  const { status, stdout, stderr } = spawnSync(NGSPICE, ['-b', '-n', path], { encoding: 'utf8' });
  expect(stdout + stderr).not.toMatch(/error|warning|singular/i);
  expect(status).toBe(0);
  const rows = stdout.match(/^\d+\t.*/gm).map((row) => row.trim().split(/\s+/).map(Number));
  const names = ['frequencyHz', 'resistanceOhm', 'reactanceOhm', 'vswr', 'efficiency'];
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => row[i + 1])]));
}
