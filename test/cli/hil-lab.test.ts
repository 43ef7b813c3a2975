import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runTcda, serveTcda, startTcda } from '../support/command.js';
import { scratchDir } from '../support/scratch.js';

const RIG = 'formatVersion: 1\ndesign: wide70-start\nsimulation: {}\n';
const PLAN = `formatVersion: 1
rig: rig.yaml
steps:
  - { name: Match, angles: [{ thetaDeg: 70, phiDeg: 90 }], limits: { maxVswr: 50 } }
  - { name: Gain, check: gain, angles: [{ thetaDeg: 70, phiDeg: 90 }], limits: { maxScanLossDb: 20 } }
`;

function folderWith(files) {
  const cwd = scratchDir();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

describe('tcda hil', () => {
  it("runs on a server without opening the plan's rig, and compare finds a dead line against that run", async () => {
    const command = JSON.stringify([process.execPath, '-e', 'require("fs").writeFileSync("ran", "")']);
    const cwd = folderWith({
      'plan.yaml': PLAN,
      'far.yaml': PLAN.replace('70', '80'),
      'plain.yaml': RIG,
      'rig.yaml': `${RIG}beamformer: { driver: command, command: ${command} }`,
    });
    const tcda = (...args) => runTcda(['hil', ...args], { cwd });
    const server = await serveTcda(['--rig', 'plain.yaml'], { cwd });
    onTestFinished(() => server.stop());
    const remote = await tcda('run', 'plan.yaml', '--url', server.url, '--out', 'a');
    expect(remote).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/θ 70°: -5\.\d+ dB retuned, -7\.\d+ dB frozen/),
    });
    const present = ['a/report.html', 'a/gain.csv', 'a/touchstone/001-match.s1p', 'ran'];
    expect(present.map((name) => existsSync(join(cwd, name)))).toEqual([true, true, true, false]);
    expect(await tcda('run', 'far.yaml', '--url', server.url)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('far.yaml:4: step "Match"'),
    });

    const dead = await tcda(
      'run',
      'plan.yaml',
      '--rig',
      'plain.yaml',
      '--out',
      'b',
      '--inject',
      'layer-4:dead-channel',
    );
    expect(dead.code).toBe(0);
    expect(await tcda('compare', 'a', 'b')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/WORSE +Match \(θ 70°, φ 90°\) +Worst VSWR/),
    });
    expect((await tcda('compare', 'a', 'a/results.json')).code).toBe(0);
  });

  it('asks a person to steer, and ends with its input still open', async () => {
    const cwd = folderWith({ 'plan.yaml': PLAN, 'rig.yaml': `${RIG}beamformer: { driver: prompt }` });
    const { child, waitFor, finished } = startTcda(['hil', 'run', 'plan.yaml'], { cwd });
    await waitFor(/Steer the beam to θ 70°, φ 90°, then press Enter/);
    child.stdin.write('\n');
    await waitFor(/Steer the beam to broadside/);
    child.stdin.write('\n\n');
    const { code, stderr } = await finished;
    expect([code, stderr.match(/Steer the beam/g).length]).toEqual([0, 3]);
  });
});
