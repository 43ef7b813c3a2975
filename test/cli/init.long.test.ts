import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readHistory } from '../../controller/config/calibration/active.js';
import { loadRig } from '../../controller/config/rig/load.js';
import { interview } from '../../controller/procedures/init/interview.js';
import { writeWorkingFolder } from '../../controller/procedures/init/working-folder.js';
import { runTcda } from '../support/command.js';
import { scripted } from '../support/respondent.js';
import { scratchDir } from '../support/scratch.js';

describe('a real bench from tcda init', () => {
  it('is calibrated and tested in rehearsal, and stays uncalibrated itself', { timeout: 600_000 }, async () => {
    const [cwd, dataDir] = [scratchDir(), scratchDir()];
    const person = scripted([
      ['drive', 'real'],
      ['kind of source', 'qdac2'],
      ['Its port', join(cwd, 'no-source')],
      ['Gain', '2'],
      ['Gain', '2'],
      ['analyser?', 'nanovna-h'],
      ['Its port', join(cwd, 'no-analyser')],
      ['steers', 'command'],
      ['turntable', 'rotctld'],
    ]);
    await writeWorkingFolder(cwd, await interview(person, []));
    const rehearse = async (...args) => {
      const { code, stdout, stderr } = await runTcda([...args, '--emulate', '--data-dir', dataDir, '--json'], { cwd });
      expect(code, stdout + stderr).toBe(0);
      expect(stderr).toMatch(/^This is a rehearsal/);
      return JSON.parse(stdout);
    };
    const path = join(cwd, 'rig.yaml');
    await rehearse(.../Calibrate with: tcda (.*)/.exec(readFileSync(path, 'utf8'))[1].split(' '));
    const { steps } = await rehearse('hil', 'run', 'plan.yaml');
    expect(new Set(steps.map(({ check }) => check))).toEqual(new Set(['channels', 'match', 'gain', 'fault']));

    expect(readHistory(dataDir, await loadRig(path, { emulate: true }))).toHaveLength(1);
    expect(readHistory(dataDir, await loadRig(path))).toEqual([]);
  });
});
