import type { Slab } from '../model/stackup.js';

/**
 * Whether slabs on a ground plane guide a surface wave whose wavenumber along them exceeds `along`.
 *
 * The field u (E for TE, H for TM) obeys u″ = (along² − εμk²) u in each slab, and u′/μ (TE) or u′/ε (TM) is continuous.
 * By Sturm's theorem such a wave exists just when the u that suits the ground plane has a zero somewhere above it. This
 * needs no search for roots, so it cannot miss one.
 * @param slabs From the ground plane upward, with air above.
 * @param free The wavenumber of free space, in rad/m; `along` is no less.
 */
export function guidesWaveBeyond(slabs: readonly Slab[], mode: 'TM' | 'TE', free: number, along: number): boolean {
  let [field, slope] = mode === 'TE' ? [0, 1] : [1, 0];
  for (const { thicknessM, eps, mu } of slabs) {
    if (thicknessM === 0) continue;
    const weight = mode === 'TE' ? mu : eps;
    const square = eps * mu * free ** 2 - along ** 2;
    const across = Math.sqrt(Math.abs(square));
    const rise = slope * weight;
    if (square > 0) {
      const phase = Math.atan2(across * field, rise) + across * thicknessM;
      if (phase >= Math.PI) return true;
      [field, slope] = [Math.sin(phase), (across * Math.cos(phase)) / weight];
    } else {
      // Divided by the cosh, which could overflow.
      const reachM = across > 0 ? Math.tanh(across * thicknessM) / across : thicknessM;
      [field, slope] = [field + rise * reachM, (rise - field * square * reachM) / weight];
      if (field <= 0) return true;
    }
  }
  return slope + Math.sqrt(Math.max(0, along ** 2 - free ** 2)) * field < 0;
}
