import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compareHil, parseTolerances } from '../../../../controller/procedures/hil/compare.js';
import { figure } from '../../../../controller/procedures/hil/figures.js';
import { readHilResults, resultsCsv } from '../../../../controller/procedures/hil/results-file.js';
import { ROOT } from '../../../support/environment.js';

const STORED = join(ROOT, 'test/fixtures/formats/v1/hil-results.json');

const caseOf = (name, figures = {}, verdict = 'pass') => ({
  name,
  passed: verdict === 'pass',
  skipped: verdict === 'skip' ? 'Not run.' : null,
  failures: [],
  findings: Object.entries(figures).map(([kind, value]) => figure(kind, kind, value)),
});
const runOf = (...steps) => ({ passed: true, backend: 'simulated', steps });
const regressions = (before, after, tolerances) =>
  compareHil(runOf(...before), runOf(...after), tolerances)
    .changes.filter(({ regressed }) => regressed)
    .map(({ name, what }) => `${name} ${what}`);

describe('comparing two runs', () => {
  it.each([
    [{ vswr: 2 }, { vswr: 2.09 }, [], false],
    [{ vswr: 2 }, { vswr: 2.11 }, [], true],
    [{ vswr: 2 }, { vswr: 1.2 }, [], false],
    [{ vswr: 2 }, { vswr: Number.NaN }, [], true],
    [{ vswr: 2 }, { vswr: 2.06 }, ['VSWR=0,05'], true],
    [{ retuneGainDb: 2 }, { retuneGainDb: 1.4 }, [], true],
    [{ retuneGainDb: 2 }, { retuneGainDb: 1.4 }, ['retuneGainDb=1dB'], false],
    [{ settleMs: 100 }, { settleMs: 900 }, [], false],
    [{ settleMs: 100 }, { settleMs: 900 }, ['settleMs=200ms'], true],
  ])('from %j to %j with %j regresses: %s', (before, after, limits, isWorse) => {
    expect(regressions([caseOf('a', before)], [caseOf('a', after)], parseTolerances(limits))).toHaveLength(+isWorse);
  });

  it('counts a case that fails, is skipped or is gone, but not one that is mended or added', () => {
    const before = [caseOf('a'), caseOf('b'), caseOf('c'), caseOf('d', {}, 'fail')];
    const after = [caseOf('d'), caseOf('e'), caseOf('b', {}, 'skip'), caseOf('a', {}, 'fail')];
    expect(regressions(before, after)).toEqual(['a Verdict', 'b Verdict', 'c Verdict']);
  });

  it('says so when there were only verdicts to compare', () => {
    expect(compareHil(runOf(caseOf('a')), runOf(caseOf('a', { vswr: 9 }))).cautions.join()).toContain('only verdicts');
  });

  it('pairs cases of one name in order', () => {
    const twice = (second) => [caseOf('a', { vswr: 3 }), caseOf('a', { vswr: second })];
    expect(regressions(twice(1.5), twice(2))).toEqual(['a vswr']);
  });

  it('refuses runs with nothing in common, other files and unknown limits', () => {
    expect(() => regressions([caseOf('a')], [caseOf('b')])).toThrow(/no case in common/);
    expect(() => readHilResults(join(ROOT, 'package.json'))).toThrow(/package.json is not the results of a test run/);
    expect(() => parseTolerances(['vsrw=1'])).toThrow(/no figure "vsrw".*vswr/);
  });
});

describe('stored results', () => {
  it('of format 1 open whole', () => {
    const stored = readHilResults(STORED);
    expect(stored.steps[0]).toMatchObject({ check: 'gain', direction: { thetaDeg: 70, phiDeg: 90 } });
    expect(stored.steps[0].findings[0]).toMatchObject({ figure: 'scanLossDb', value: expect.closeTo(5.5, 0) });
    expect(compareHil(stored, stored)).toMatchObject({ passed: true, changes: [] });
  });

  it('keep a name as text in CSV', () => {
    expect(resultsCsv(runOf(caseOf('=1+1, "x"', { vswr: 2 })))).toContain(`1,"'=1+1, ""x""",simulated`);
  });
});
