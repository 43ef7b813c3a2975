import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runTcda } from '../support/command.js';
import { findPython, ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

const python = findPython('skrf');

async function hil(plan, ...flags) {
  const { code, stdout } = await runTcda(['hil', 'run', plan, '--json', '--out', scratchDir(), ...flags]);
  const result = JSON.parse(stdout);
  return { code, ...result, failures: result.steps?.flatMap(({ failures }) => failures).join('\n') };
}

describe('tcda hil run', () => {
  it('passes the example on a healthy array, with a report that needs no other file', async () => {
    const { code, summary, backend, failures, files } = await hil('example');
    expect({ code, summary, backend, failures }).toEqual({
      code: 0,
      summary: '9 passed, 0 failed, 0 skipped',
      backend: 'emulated',
      failures: '',
    });
    const report = readFileSync(files.report, 'utf8');
    expect(report.match(/<svg/g)).toHaveLength(6);
    expect(report).toContain('Nothing here was measured on hardware');
    expect(report).not.toMatch(/src=|href="(?!#|data:)/);
  });

  it.each([
    ['layer:dead-channel', /Response of layer: 0\.0\d of the predicted change/],
    ['tips:shorted-diode', /Worst VSWR, simulated: \d+\.\d+ at 1 GHz/],
    ['layer:shorted-diode', /overload/],
  ])('fails the example on %s, and says what it saw', async (fault, seen) => {
    const { code, failures } = await hil('example', '--inject', fault);
    expect(code).toBe(1);
    expect(failures).toMatch(seen);
  });

  it.skipIf(!python)("finds one dead row, in files that Python's XML parser and scikit-rf read", async () => {
    const { code, failures, files } = await hil(
      join(ROOT, 'examples/hil/divider-plan.yaml'),
      '--inject',
      'layer-3:dead-channel',
    );
    expect(code).toBe(1);
    expect(failures.match(/Response of [\w-]+/g)).toEqual(['Response of layer-3']);
    const script = `import sys, skrf, xml.etree.ElementTree as x
suite = x.parse(sys.argv[1]).find('testsuite')
print(suite.get('tests'), suite.get('failures'), len(suite.findall('testcase/failure')), len(skrf.Network(sys.argv[2])))`;
    const output = execFileSync(python, ['-c', script, files.junit, files.touchstone[0]], { encoding: 'utf8' });
    expect(output.trim().split('\n').at(-1)).toBe('3 1 1 101');
  });

  it('refuses a fault on a channel that the rig does not have', async () => {
    expect(await hil('example', '--inject', 'layr:dead-channel')).toMatchObject({
      code: 2,
      error: { message: expect.stringMatching(/no channel "layr".*layer/) },
    });
  });
});
