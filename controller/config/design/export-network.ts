import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { withFloquetPorts } from '../../../sim/circuit/floquet-ports.js';
import { writeTouchstone } from '../../../sim/formats/touchstone/write.js';
import { type Design, symmetryOf } from '../../../sim/model/design.js';
import { hasLossyMedia } from '../../../sim/model/media.js';
import { designMultiport } from '../../../sim/prediction/create-cell.js';
import { coneDirections } from '../../../sim/prediction/verify.js';
import { frequencyGrid, SWEEP_POINTS } from '../../../sim/scan/band.js';
import { BROADSIDE, type Direction } from '../../../sim/scan/direction.js';
import { writeAtomically } from '../files/write-atomically.js';
import { designToYaml } from './write.js';

export interface NetworkExport {
  readonly folder: string;
  /** Loads the files as a full-wave model. */
  readonly designFile: string;
  readonly ports: readonly string[];
  readonly fileCount: number;
}

const SOURCES = { circuit: 'circuit model', geometry: 'full-wave solution' } as const;

function fileName({ thetaDeg, phiDeg }: Direction, ports: number): string {
  const label = (angleDeg: number): string => String(angleDeg).replace('.', 'p');
  return `theta${label(thetaDeg)}_phi${label(phiDeg)}.s${ports}p`;
}

/** Writes a design's cell as a solver would: one Touchstone file for each scan angle, and a design file for them. */
export function exportNetwork(
  design: Design,
  folder: string,
  { stepDeg = 5, points = SWEEP_POINTS }: { stepDeg?: number; points?: number } = {},
): NetworkExport {
  const { model } = design;
  if (model.kind === 'network')
    throw new InputError(`Design ${quote(design.name)} is a full-wave model, in files already.`);
  const frequencyHz = frequencyGrid(design.band, points);
  const { elements, referenceOhm } = designMultiport(design, BROADSIDE, frequencyHz);
  if (design.groups.length === 0) {
    throw new InputError(`The design ${quote(design.name)} has no group, and a full-wave model needs one.`);
  }
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
    throw new InputError(`${folder} is already in use. Name a new or empty folder, so that two models cannot mix.`);
  }
  // With no Floquet ports, a reader would take what lossy media absorb for radiation.
  const lossy = model.kind === 'circuit' && hasLossyMedia(model.circuit) ? model.circuit : undefined;
  const ports = ['feed', ...elements, ...(lossy ? ['floquet', 'floquet'] : [])];
  const directions = coneDirections(design, stepDeg);
  for (const direction of directions) {
    const inner = designMultiport(design, direction, frequencyHz);
    const { re, im } = lossy ? withFloquetPorts(lossy, direction, inner) : { re: inner.sRe, im: inner.sIm };
    const text = writeTouchstone({ frequencyHz, referenceOhm, sRe: re, sIm: im, ports: ports.length }, [
      `Predicted by the ${SOURCES[model.kind]} of ${design.name}, for one half cell`,
      `theta = ${direction.thetaDeg}deg, phi = ${direction.phiDeg}deg`,
      ...(lossy ? ['The last two ports are the TM and TE modes, each against its own impedance'] : []),
      ...ports.map((port, index) => `Port[${index + 1}] = ${port}`),
    ]);
    writeAtomically(join(folder, fileName(direction, ports.length)), text);
  }
  const network = {
    files: { folder: '.', ports, portOhm: lossy && referenceOhm },
    symmetry: symmetryOf(design),
    feedOhm: referenceOhm,
    cell: 'half',
  } as const;
  const designFile = join(folder, 'design.yaml');
  const identity = { name: `${design.name}-network`, description: `${design.name}, as Touchstone files.` };
  writeAtomically(
    designFile,
    designToYaml({
      ...design,
      ...identity,
      madeBy: undefined,
      coPolarFloor: undefined,
      model: { kind: 'network', network },
    }),
  );
  return { folder, designFile, ports, fileCount: directions.length };
}
