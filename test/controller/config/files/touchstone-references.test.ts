import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readNetwork, readTouchstone } from '../../../../controller/config/files/rf-files.js';
import { referenceAt } from '../../../../sim/formats/touchstone/network.js';
import { writeTouchstone } from '../../../../sim/formats/touchstone/write.js';
import { findPython, sharedFile } from '../../../support/environment.js';
import { scratchFile } from '../../../support/scratch.js';

const samples = sharedFile('data/touchstone');
const python = findPython('skrf');
const near = (values, digits) => Array.from(values, (value: number) => expect.closeTo(value, digits));

describe.skipIf(!samples)('real Touchstone files (needs ../shared)', () => {
  const read = (name) => readTouchstone(join(samples, name));
  const parts = (complex) => /^(.+?)(?<!e)([+-].+)j$/.exec(complex).slice(1).map(Number);

  it('all read as scikit-rf 2.1 reads them', () => {
    const listed = readFileSync(join(samples, 'SOURCES.md'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('| `'));
    expect(listed).toHaveLength(readdirSync(samples).length - 1);
    for (const line of listed) {
      const [, name, , , , points, firstHz, s11, impedances] = line.split('|').map((cell) => cell.trim());
      const file = read(name.replaceAll('`', ''));
      expect([file.frequencyHz.length, file.frequencyHz[0]], name).toEqual([Number(points), Number(firstHz)]);
      expect([file.sRe[0], file.sIm[0]], name).toEqual(near(parts(s11), 5));
      const references = Array.from({ length: file.ports }, (_, port) => Object.values(referenceAt(file, 0, port)));
      expect(references, name).toEqual(impedances.split(', ').map((impedance) => near(parts(impedance), 2)));
    }
  });

  it.each([
    ['ads_ri_ghz.s1p', 'ads_ma_hz.s1p'],
    ['ads_ri_ghz.s1p', 'ads_db_ghz.s1p'],
    ['v1_z_r75.s1p', 'v2_z_reference20.ts'],
  ])('%s and %s hold one network', (...names) => {
    const [a, b] = names.map((name) => readNetwork(join(samples, name)));
    expect([...a.frequencyHz]).toEqual([...b.frequencyHz]);
    expect([...a.sRe, ...a.sIm]).toEqual(near([...b.sRe, ...b.sIm], 7));
  });

  it('tell noise from data, and S21 from S12', () => {
    const files = ['v1_noise_defaults.s2p', 'v2_noise_two_references.ts', 'v21_order_12_21.ts'].map(read);
    expect(files.map(({ noisePoints }) => noisePoints)).toEqual([2, 2, 0]);
    expect(files.map(({ sRe, sIm }) => Math.hypot(sRe[2], sIm[2]))).toEqual(near([3.57, 3.57, 0.04], 9));
  });
});

describe.skipIf(!python)('against scikit-rf (needs scikit-rf)', () => {
  // Debian's scikit-rf uses an alias that its NumPy has dropped.
  const prelude = 'import json, sys, numpy as np\nnp.complex = complex\nimport skrf\n';
  const run = (script, ...args) =>
    JSON.parse(
      execFileSync(python, ['-W', 'ignore', '-c', prelude + script, ...args], { encoding: 'utf8' })
        .trim()
        .split('\n')
        .at(-1),
    );

  it('exports open there with the same numbers', () => {
    const networks = [1, 2, 3, 5].map((ports) => {
      const values = (phase) => Array.from({ length: 2 * ports ** 2 }, (_, at) => Math.sin(at + phase) / 7);
      return { ports, frequencyHz: [1e9, 2.45e9], sRe: values(1), sIm: values(2), referenceOhm: 75 };
    });
    const comments = ['θ = 60°', 'Port Impedance 1 2', 'two\nlines'];
    const paths = networks.map((network) => scratchFile(`a.s${network.ports}p`, writeTouchstone(network, comments)));
    const script = `print(json.dumps([dict(ports=n.nports, frequencyHz=n.f.tolist(), sRe=n.s.real.ravel().tolist(),
      sIm=n.s.imag.ravel().tolist(), referenceOhm=n.z0[0, 0].real) for n in map(skrf.Network, sys.argv[1:])]))`;
    expect(run(script, ...paths)).toEqual(networks);
  });

  it('renormalises a three-port from complex references under each wave definition', () => {
    const cases = run(`
z = (np.random.RandomState(1).rand(1, 3, 3) * 80 + 1j * np.random.RandomState(2).randn(1, 3, 3) * 40)
pairs = lambda s: np.stack([s.real.ravel(), s.imag.ravel()], 1).ravel().tolist()
z0 = np.array([[30 - 10j, 70 + 25j, 120 + 0j]])
print(json.dumps([[d, pairs(skrf.z2s(z, z0.copy(), d)), pairs(skrf.z2s(z, 50))] for d in ['power', 'pseudo', 'traveling']]))`);
    expect(cases).toHaveLength(3);
    for (const [waves, written, expected] of cases) {
      const text = `! uses the ${waves} definition\n# RI\n1 ${written.join(' ')}\n! Port Impedance 30 -10 70 25 120 0`;
      const { sRe, sIm } = readNetwork(scratchFile('a.s3p', text));
      expect(
        [...sRe].flatMap((re, at) => [re, sIm[at]]),
        waves,
      ).toEqual(near(expected, 9));
    }
  });
});
