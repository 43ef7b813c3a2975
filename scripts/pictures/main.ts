// Draws the pictures of the README and of docs/design/geometry.md from the bundled designs.
import { loadDesign } from '../../controller/config/design/load.js';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { packagePath } from '../../controller/config/host/package-path.js';
import { lineChartSvg } from '../../sim/formats/svg-chart.js';
import { cellDrawing } from '../../sim/geometry/drawing.js';
import { arrayDrawing } from './array.js';
import { retuningChart } from './retuning.js';

const etched70 = loadDesign('etched70');
const pictures = {
  'array.svg': arrayDrawing(etched70),
  'retuning.svg': lineChartSvg(retuningChart(etched70)),
  // This design has the layer, so its drawing shows every dimension.
  'cell.svg': cellDrawing(loadDesign('etched60')),
};

for (const [file, svg] of Object.entries(pictures)) {
  const path = packagePath('docs', 'images', file);
  writeAtomically(path, svg);
  console.log(`Wrote ${path}.`);
}
