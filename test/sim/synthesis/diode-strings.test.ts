import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { diodeBudgets, stringChoices, withString } from '../../../sim/synthesis/diode-strings.js';
import { parsePartChoice } from '../../../sim/synthesis/part-choice.js';
import { templateFrom } from '../../../sim/synthesis/template.js';

const wide70 = loadDesign('wide70');

function choicesWith(coupling) {
  const stated = coupling ? { coupling: parsePartChoice(coupling, '--coupling') } : {};
  return stringChoices(templateFrom(wide70, stated), stated).coupling;
}

const distinct = (strings, of) => [...new Set(strings.map(of))];

it('offers the documented diodes where none is named', () => {
  const names = distinct(choicesWith(), ({ diode }) => diode.name);
  expect(names).toEqual(expect.arrayContaining(['SMV1231-079', 'SMV1413-079', 'BB857']));
  expect(names).not.toContain('SMV1233-079');
});

it('holds what is stated', () => {
  const strings = choicesWith('SMV1413-079,series=3,maxV=20');
  expect(distinct(strings, ({ diode, series, maxV }) => `${diode.name} ${series} ${maxV}`)).toEqual([
    'SMV1413-079 3 20',
  ]);
  expect(distinct(strings, ({ parallel }) => parallel)).toEqual([1, 2, 3, 4, 6, 8]);
  expect(choicesWith('SMV1413-079,series=3,parallel=1')).toBeUndefined();
  expect(choicesWith('ideal,minF=1pF,maxF=2pF')).toBeUndefined();
});

it('offers a geometry only the strings that fit, and sizes its gap for each', () => {
  const template = templateFrom(loadDesign('etched70'), {});
  const strings = stringChoices(template).coupling.filter(({ diode }) => diode.name === 'SMV1231-079');
  expect(distinct(strings, ({ series }) => series)).toEqual([1, 2, 3, 4]);
  const long = withString(template, 'coupling', strings.at(-1), template);
  const short = withString(long, 'coupling', strings[0], template);
  expect([long, short].map(({ model }) => model.geometry.dipole.tipGapM)).toEqual([6.4e-3, 1e-3]);
});

it("keeps a diode of the user's own", () => {
  const groups = wide70.groups.map((group) => ({ ...group, diode: { ...group.diode, name: 'mine' } }));
  expect(distinct(stringChoices({ ...wide70, groups }).layer, ({ diode }) => diode.name)).toEqual(['mine']);
});

it("gives the example rig's 360 V for a row of wide70", () => {
  expect(diodeBudgets(wide70)).toMatchObject([
    { group: 'coupling', diodesPerHalfCell: 1, stringV: 15, rowChainV: null },
    { group: 'layer', diodesPerHalfCell: 3, stringV: 45, rowChainV: 360 },
  ]);
});
