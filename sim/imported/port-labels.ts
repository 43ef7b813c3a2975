import { InputError, quote } from '../base/input-error.js';
import { matchName } from '../base/spelling.js';
import type { Touchstone } from '../formats/touchstone/network.js';
import { elementsAmong, PORT_ROLES } from '../model/scan-network.js';

const MAX_ELEMENTS = 8;

/** HFSS's `Port[1] = feed:1`, and CST's `Touchstone port 1 = CST MWS port 1 ("feed")`. */
const PORT_COMMENT = /^(?:Port\s*\[(\d+)\]|Touchstone port\s*(\d+))\s*=\s*(.{1,200})/i;

/** What the file's comments call each port; empty where they do not. */
function labelsOf({ comments, ports }: Touchstone): string[] {
  const labels = new Array<string>(ports).fill('');
  for (const comment of comments) {
    const [, hfss, cst, label] = PORT_COMMENT.exec(comment) ?? [];
    const index = Number(hfss ?? cst) - 1;
    if (index >= 0 && index < ports) labels[index] = label.trim();
  }
  return labels;
}

/** The role or element that a label spells, less HFSS's mode (`:1`) or terminal (`_T1`). */
function meaningOf(label: string, elements: readonly string[]): string | undefined {
  if (/floquet|zmax/i.test(label)) return 'floquet';
  const name = /\("(.*)"\)/.exec(label)?.[1] ?? label.replace(/(:\d+|_T\d+)$/i, '');
  return matchName(name, ['feed', ...elements]);
}

function portsNamedBy(file: Touchstone, elements: readonly string[]): string[] {
  return labelsOf(file).map((label, index) => {
    const meaning = meaningOf(label, elements);
    if (meaning) return meaning;
    const found = label ? `calls port ${index + 1} ${quote(label)}` : `does not name port ${index + 1}`;
    const choices = [...PORT_ROLES, ...elements].join(', ');
    throw new InputError(`${file.file} ${found}. List its ${file.ports} ports in order as ports, from ${choices}.`);
  });
}

/** The columns of a report come in no set order, so where they name just the listed ports, their order counts. */
function inColumnOrder(file: Touchstone, listed: string[]): string[] {
  const named = labelsOf(file).map((label) => meaningOf(label, elementsAmong(listed)) ?? '');
  return file.variables && named.toSorted().join() === listed.toSorted().join() ? named : listed;
}

/**
 * The role or element of each port: as the design states them, or else as `file`'s comments name them.
 * @param elements Those of the design's groups and fixed parts.
 */
export function resolvePorts(
  file: Touchstone,
  stated: readonly string[] | undefined,
  elements: readonly string[],
): string[] {
  const listed = stated?.map((port) => matchName(port, PORT_ROLES) ?? port);
  const ports = listed ? inColumnOrder(file, listed) : portsNamedBy(file, elements);
  const used = elementsAmong(ports);
  if (ports.filter((port) => port === 'feed').length !== 1) throw new InputError('ports must name one feed.');
  if (used.length < 1 || used.length > MAX_ELEMENTS) {
    throw new InputError(`ports must name 1 to ${MAX_ELEMENTS} elements, besides ${PORT_ROLES.join(', ')}.`);
  }
  return ports;
}

/** Refuses a file whose ports are not `ports`, or not those of `first`. A swap would pass every other check. */
export function checkPorts(file: Touchstone, ports: readonly string[], first: Touchstone): void {
  if (file.ports !== ports.length) {
    throw new InputError(
      `${file.file} has ${file.ports} ports, but the design has ${ports.length}: ${ports.join(', ')}.`,
    );
  }
  const firstLabels = labelsOf(first);
  labelsOf(file).forEach((label, index) => {
    const meaning = meaningOf(label, elementsAmong(ports)) ?? ports[index];
    const found = `${file.file} calls port ${index + 1} ${quote(label)}`;
    if (meaning !== ports[index] && !(meaning === 'floquet' && ports[index] === 'matched')) {
      throw new InputError(`${found}, but the design has ${ports[index]} there.`);
    }
    if (label && firstLabels[index] && label !== firstLabels[index]) {
      throw new InputError(`${found}, but ${first.file} calls it ${quote(firstLabels[index])}.`);
    }
  });
}
