import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { cellDrawing } from '../../../sim/geometry/drawing.js';
import { ROOT } from '../../support/environment.js';
import { refusalOf } from '../../support/refusal.js';

const DESIGN = loadDesign(join(ROOT, 'test/fixtures/post-and-layer.yaml'));

const drawn = (changes, rest = {}) =>
  cellDrawing({ ...DESIGN, ...rest, model: { kind: 'geometry', geometry: { ...DESIGN.model.geometry, ...changes } } });
const labelsOf = (svg: string) => [...svg.matchAll(/>([^<]*)<\/text>/g)].map(([, text]) => text);
const blocksOf = (svg: string, colour = '\\w+') =>
  [
    ...svg.matchAll(new RegExp(`<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)" class="fill-${colour}"`, 'g')),
  ].map((match) => match.slice(1).map(Number));

test('every dimension and part is named', () => {
  expect(labelsOf(drawn({}))).toEqual(
    expect.arrayContaining([
      ...['pitch 23 mm', 'half cell 11.5 mm', 'dipole 3.88 mm', 'feed gap 1 mm', 'tip gap 1 mm', 'height 25.15 mm'],
      ...['wire 0.22 mm', 'offset 11.5 mm', 'wire gap 2.4 mm', 'depth 11.07 mm', 'slab 18.82 mm', 'overall 43.97 mm'],
      'Feed: 100 Ω for each half cell, through the balun',
      'Tip gap: SMV1231-079, group coupling',
      'Wire gap: MAVR-011020-1411, 3 in series, group layer',
    ]),
  );
});

test('the copper is to scale', () => {
  const [first, second, third] = blocksOf(drawn({ dipole: { widthM: 4e-3, feedGapM: 1e-3, tipGapM: 2e-3 } }), 'copper');
  const gap = (left, right) => right[0] - left[0] - left[2];
  const pixelsPerMm = second[3] / 4;
  expect([gap(first, second), second[2], gap(second, third)].map((pixels) => pixels / pixelsPerMm)).toEqual(
    [1, 4.25, 2].map((mm) => expect.closeTo(mm, 1)),
  );
});

test('what the cell lacks is not drawn', () => {
  const fixed = { coupling: { capacitanceF: 2e-12 } };
  const labels = labelsOf(drawn({ layer: null, feed: 'none', slab: { thicknessM: 0, eps: 1 } }, { groups: [], fixed }));
  expect(labels).toContain('Tip gap: a fixed 2 pF');
  expect(labels.join('\n')).not.toMatch(/wire|slab|A post/i);
});

test.each([
  {
    heightM: 0.5e-3,
    slab: { thicknessM: 0, eps: 1 },
    layer: { depthM: 0.25e-3, widthM: 0.0115, offsetM: -0.0115, gapM: 0.0114 },
  },
  { heightM: 0.23, slab: { thicknessM: 0.23, eps: 2 }, dipole: { widthM: 1e-5, feedGapM: 0.011, tipGapM: 1e-5 } },
])('an extreme cell stays visible and on the page, and says that it is stretched (%#)', (changes) => {
  const svg = drawn(changes);
  const [[, , pageWidth, pageHeight], ...blocks] = blocksOf(svg);
  for (const [x, y, width, height] of blocks) {
    expect(Math.min(x, y, pageWidth - x - width, pageHeight - y - height, width - 1, height - 1)).toBeGreaterThan(0);
  }
  expect(svg).toContain('not to scale');
});

test("users' text stays text", () => {
  const name = '<script>&"\u0007';
  const svg = drawn(
    {},
    { name, groups: DESIGN.groups.map((group) => ({ ...group, diode: { ...group.diode, name } })) },
  );
  expect(svg).not.toContain('<script');
  expect(svg.split('&lt;script&gt;&amp;&quot;\ufffd')).toHaveLength(5);
});

test('a circuit is not drawn', () => {
  expect(refusalOf(() => cellDrawing(loadDesign('wide70')))).toContain('values are not dimensions');
});
