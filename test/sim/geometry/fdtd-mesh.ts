/** Cells are this small at a conductor's edge, grow with the distance from it, and stop at the largest size. */
const EDGE_CELL_M = 0.5e-3;
const GROWTH = 0.7;
const LARGEST_CELL_M = 4e-3;
/** A span may exceed its cells by this share of one before it is given another, which shortens the time step. */
const OVERSIZE = 0.11;
const SAMPLES = 400;

interface Axis {
  /** Rising positions that must each have a mesh line, the walls included. */
  planes: number[];
  /** Where the field is singular. */
  edges: number[];
  /** Whether each end is a magnetic wall, which openEMS puts half-way between the last two lines. */
  magnetic?: [boolean, boolean];
}

/** Mesh lines along one axis. `refinement` divides every cell alike, so that the error falls smoothly with it. */
export function meshLines({ planes, edges, magnetic = [false, false] }: Axis, refinement: number) {
  const cellAt = (at: number) =>
    Math.min(LARGEST_CELL_M, ...edges.map((edge) => Math.max(EDGE_CELL_M, GROWTH * Math.abs(at - edge))));
  const lines = magnetic[0] ? [] : [planes[0]];
  for (let i = 1; i < planes.length; i++) {
    const step = (planes[i] - planes[i - 1]) / SAMPLES;
    const cells = [0];
    for (let k = 0; k < SAMPLES; k++) cells.push(cells[k] + step / cellAt(planes[i - 1] + (k + 0.5) * step));
    const before = i === 1 && magnetic[0] ? 0.5 : 0;
    const after = i === planes.length - 1 && magnetic[1] ? 0.5 : 0;
    const count = Math.ceil(cells[SAMPLES] - OVERSIZE) * refinement + before + after;
    for (let line = 1 - before; line <= count; line++) {
      const wanted = cells[SAMPLES] * (line / count);
      const k = cells.findIndex((sum) => sum >= wanted);
      lines.push(planes[i - 1] + step * (k - (cells[k] - wanted) / (cells[k] - cells[k - 1])));
    }
  }
  if (magnetic[0]) lines.unshift(2 * planes[0] - lines[0]);
  if (magnetic[1]) lines.push(2 * planes.at(-1) - lines.at(-1));
  return lines;
}
