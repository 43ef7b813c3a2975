// What a table's threads run. Each thread loads this anew, so it imports no reader of files.
export { scanCautions } from '../../../sim/limits/blindness.js';
export { solveRows } from './rows.js';
export { scoreBatches } from './verify.js';
