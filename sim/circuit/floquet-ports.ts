import { plus, scaled, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { FrequencyAxis } from '../cell/frequency-axis.js';
import type { Multiport } from '../cell/multiport.js';
import type { Matrices } from '../imported/power.js';
import type { Circuit } from '../model/circuit.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { sheetsOf } from './floquet.js';
import { LayeredMode } from './layered-mode.js';

function sum(terms: readonly Complex[]): Complex {
  return terms.reduce(plus);
}

/**
 * A circuit's S-parameters with two more ports: the TM and the TE mode in free space, each against its own impedance.
 * With t the wave that each sheet's ampere radiates, and the ports' loop admittances Y = (I − S) / 2R, reciprocity gives
 *
 *     S(port, mode) = 2√R · Y·t        S(mode, mode′) = Γ_bare − 2 tᵀ·Y·t′        (derived)
 */
export function withFloquetPorts(circuit: Circuit, { thetaDeg, phiDeg }: Direction, inner: Multiport): Matrices {
  const sheets = sheetsOf(circuit);
  const axis = new FrequencyAxis(inner.frequencyHz);
  const shares = [Math.cos(phiDeg * RADIANS_PER_DEGREE), Math.sin(phiDeg * RADIANS_PER_DEGREE)];
  const modes = (['TM', 'TE'] as const).map((name) => new LayeredMode(circuit, name, sheets, axis));
  for (const mode of modes) mode.solve(thetaDeg, circuit.substrateDeg);
  const bare = modes.map((mode) => mode.bareReflections());
  const ports = inner.elements.length + 1;
  const size = ports + modes.length;
  const [re, im] = [0, 1].map(() => new Float64Array(axis.count * size * size));
  const perRootOhm = 1 / Math.sqrt(inner.referenceOhm);
  for (let point = 0; point < axis.count; point++) {
    const put = (row: number, column: number, value: Complex): void => {
      re[(point * size + row) * size + column] = value.re;
      im[(point * size + row) * size + column] = value.im;
    };
    const own = (row: number, column: number): Complex => {
      const at = (point * ports + row) * ports + column;
      return { re: inner.sRe[at], im: inner.sIm[at] };
    };
    // Sheet k is the loop of port k + 1.
    const waves = modes.map((mode, m) =>
      sheets.map((_, sheet) => scaled(mode.radiatedWave(sheet, point), shares[m] * perRootOhm)),
    );
    const coupled = (port: number, m: number): Complex =>
      sum(
        waves[m].map((wave, sheet) => {
          const entry = own(port, sheet + 1);
          return times({ re: Number(port === sheet + 1) - entry.re, im: -entry.im }, wave);
        }),
      );
    for (let port = 0; port < ports; port++) {
      for (let column = 0; column < ports; column++) put(port, column, own(port, column));
      for (const m of modes.keys()) {
        put(port, ports + m, coupled(port, m));
        put(ports + m, port, coupled(port, m));
      }
    }
    for (const m of modes.keys()) {
      for (const other of modes.keys()) {
        const scattered = waves[m].map((wave, sheet) => scaled(times(wave, coupled(sheet + 1, other)), -1));
        put(ports + m, ports + other, sum(m === other ? [bare[m][point], ...scattered] : scattered));
      }
    }
  }
  return { size, re, im };
}
