// Recomputes the dissertation's figures, and writes docs/project/reproduction.md with its plots.
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { packagePath } from '../../controller/config/host/package-path.js';
import { lineChartSvg } from '../../sim/formats/svg-chart.js';
import { sectionMarkdown, unexplained } from './comparison.js';
import { fixedArrays } from './fixed-arrays.js';
import { groundPlanes } from './ground-planes.js';
import { limits } from './limits.js';
import { publishedCircuits } from './published-circuits.js';
import { tunableLayer } from './tunable-layer.js';

const OPENING = `# Reproducing the published results

This page compares our predictions with J. Doane, *Wideband Low-Profile Antenna Arrays*, PhD dissertation, Ohio State
University, 2013. Ours come from [the circuit model](../design/circuit.md); nothing is measured. Bold marks a difference over 10%, or a
contradiction. \`npm run reproduce\` rewrites the page.

Where circuit values are not printed, we run [our own search](../design/optimizing.md) with seed 1, the default bounds and a top of
5 GHz, and verify at 601 frequencies. A search may miss a wider band.

We cannot compute the 8×8 prototype, the spiral array, or coupling between polarisations.`;

const sections = [publishedCircuits(), await fixedArrays(), await groundPlanes(), await tunableLayer(), limits()];

for (const { file, chart } of sections.flatMap(({ plots = [] }) => plots)) {
  writeAtomically(packagePath('docs', 'images', file), lineChartSvg(chart));
}
const page = packagePath('docs', 'project', 'reproduction.md');
writeAtomically(page, `${[OPENING, ...sections.map(sectionMarkdown)].join('\n\n')}\n`);
console.log(`Wrote ${page}.`);

for (const { name } of unexplained(sections)) {
  console.error(`${name} differs from the published figure by over 10%, and no reason is known.`);
  process.exitCode = 1;
}
