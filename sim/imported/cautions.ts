import type { Touchstone } from '../formats/touchstone/network.js';
import type { NetworkFiles, NetworkNode } from '../model/scan-network.js';

/** No cell's Floquet modes keep exactly the impedance of its feed, so a file that says so may have been renormalised. */
function floquetCautions({ references }: Touchstone, { ports, portOhm }: NetworkFiles): string[] {
  if (!ports.includes('floquet')) {
    return [
      'The model has no Floquet ports, so loss in metal and dielectric counts as radiated: efficiency is an upper bound.',
    ];
  }
  const ohm = references.re[ports.indexOf('floquet')];
  if (portOhm !== undefined || ohm !== references.re[ports.indexOf('feed')]) return [];
  return [
    `The files refer their Floquet ports to ${ohm} Ω, like the feed. If the export renormalised them, the cell ` +
      'radiates into that resistance in place of free space, and every prediction is wrong. If it did not, say so with portOhm.',
  ];
}

function sameCautions([first, ...others]: readonly NetworkNode[]): string[] {
  const isSame = ({ s }: NetworkNode): boolean => s.re.every((value, at) => value === first.s.re[at]);
  if (others.length === 0 || !others.every(isSame)) return [];
  return [
    'Every file holds the same data. Check that each scan angle was exported, and not the nominal one each time.',
  ];
}

/** What a model's files cannot tell, or give reason to doubt. */
export function cautionsFor(first: Touchstone, files: NetworkFiles, nodes: readonly NetworkNode[]): string[] {
  return [...floquetCautions(first, files), ...sameCautions(nodes)];
}
