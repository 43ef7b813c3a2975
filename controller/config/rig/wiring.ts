import { quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import type { BiasError, Design } from '../../../sim/model/design.js';
import type { Group } from '../../../sim/model/group.js';
import { withBiasError } from '../../../sim/model/room.js';
import type { KeyPath } from '../files/document.js';
import { type Channel, toleratedWindow } from './channel.js';
import { formatVolts } from './limits.js';
import type { ChannelEntry, RigFile } from './schema.js';

/** Notes a problem at a key of the rig file. */
export type Complain = (path: KeyPath, message: string) => void;

/** Complains of each item whose key an earlier item has too. */
export function refuseRepeats<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
  complain: (index: number, earlier: Item) => void,
): void {
  const seen = new Map<string, Item>();
  items.forEach((item, index) => {
    const key = keyOf(item);
    if (key === undefined) return;
    const earlier = seen.get(key);
    if (earlier === undefined) seen.set(key, item);
    else complain(index, earlier);
  });
}

/** The design's groups, narrowed as the rig's `groups` section asks. */
function chosenRanges(file: RigFile, design: Design, complain: Complain): Group[] {
  const groups = [...design.groups];
  const names = groups.map(({ name }) => name);
  for (const [given, range] of Object.entries(file.groups)) {
    const index = names.indexOf(matchName(given, names) ?? '');
    const group = groups[index];
    const path = ['groups', given];
    if (!group) {
      complain(path, `design "${design.name}" has no group ${quote(given)}. ${suggestName(given, names)}`);
      continue;
    }
    const { minV = group.minV, maxV = group.maxV } = range;
    if (group.kind !== 'varactor') {
      complain(path, `${group.name} is a ${group.kind}; only a varactor's range can be narrowed.`);
    } else if (minV < group.minV || maxV > group.maxV || minV >= maxV) {
      complain(
        path,
        `the range of ${group.name} must lie within the design's, ${group.minV} V to ${group.maxV} V across one diode.`,
      );
    } else {
      groups[index] = { ...group, minV, maxV };
    }
  }
  return groups;
}

/** Fills in a channel's defaults. For diodes, the lower of `maxV` and the chain's own limit holds. */
function completeChannel(entry: ChannelEntry, group: Group, file: RigFile): Channel {
  const chain = entry.diodesInBiasChain;
  const limitV = chain * group.maxV;
  const maxV = group.kind === 'varactor' ? Math.min(entry.maxV ?? limitV, limitV) : (entry.maxV ?? limitV);
  const slewVPerS = entry.slewVPerS ?? chain * file.timing.diodeSlewVPerS;
  return { ...entry, group: group.name, maxV, safeV: entry.safeV ?? entry.minV, slewVPerS };
}

function limitProblem(channel: Channel, group: Group): string | undefined {
  const { name, diodesInBiasChain: chain, minV, maxV, safeV } = channel;
  const narrow = `or narrow the range of ${group.name} under "groups"`;
  const each = (diodeV: number): string =>
    `${formatVolts(chain * diodeV)}${chain > 1 ? ` (${chain} × ${diodeV} V)` : ''}`;
  if (maxV < chain * group.maxV - 1e-9) {
    return `${name} needs ${each(group.maxV)}, but its maxV is ${formatVolts(maxV)}. Raise maxV if the hardware allows, ${narrow}.`;
  }
  if (minV > chain * group.minV + 1e-9) {
    return `${name} needs ${each(group.minV)}, but its minV is ${formatVolts(minV)}. Lower minV, ${narrow}.`;
  }
  if (safeV < minV || safeV > maxV) {
    return `the safeV of ${name} must be from ${formatVolts(minV)} to ${formatVolts(maxV)}; got ${formatVolts(safeV)}.`;
  }
  const { lowV, highV } = toleratedWindow(channel);
  if (lowV >= highV) return `the tolerances of ${name} leave it no voltage that is sure to be safe.`;
  if (group.kind !== 'varactor' && (lowV > chain * group.minV || highV < chain * group.maxV)) {
    return `the tolerances of ${name} keep the ${group.kind} from the ends of its range. Leave them out.`;
  }
  return undefined;
}

/** A group's range, less the margins that its channels' tolerances need. */
function toleratedRange(group: Group, channels: readonly Channel[]): Group {
  let { minV, maxV } = group;
  for (const channel of channels) {
    if (channel.gainTolerance === 0 && channel.offsetToleranceV === 0) continue;
    const { lowV, highV } = toleratedWindow(channel);
    minV = Math.max(minV, lowV / channel.diodesInBiasChain);
    maxV = Math.min(maxV, highV / channel.diodesInBiasChain);
  }
  return { ...group, minV, maxV };
}

/** The widest of a group's channels' tolerances, across one diode. */
function toleratedError({ name }: Group, channels: readonly Channel[]): BiasError {
  const own = channels.filter(({ group }) => group === name);
  const offsetsV = own.map(
    (line) => (line.offsetToleranceV + line.gainTolerance * Math.abs(line.amplifierOffsetV)) / line.diodesInBiasChain,
  );
  return { offsetV: Math.max(0, ...offsetsV), share: Math.max(0, ...own.map(({ gainTolerance }) => gainTolerance)) };
}

/** Joins the rig's channels to its sources and to the design's groups, and narrows the design to what they allow. */
export function wire(file: RigFile, design: Design, complain: Complain): { design: Design; channels: Channel[] } {
  const groups = chosenRanges(file, design, complain);
  const groupNames = groups.map(({ name }) => name);
  const sourceNames = (file.sources ?? []).map(({ name }) => name);
  const entries = (file.channels ?? []).map((entry) => ({
    ...entry,
    source: matchName(entry.source, sourceNames) ?? entry.source,
    group: matchName(entry.group, groupNames) ?? entry.group,
  }));

  const channels = entries.flatMap((entry, index) => {
    const at = (key: string, message: string): void => complain(['channels', index, key], message);
    if (!sourceNames.includes(entry.source)) {
      at('source', `there is no source ${quote(entry.source)}. ${suggestName(entry.source, sourceNames)}`);
    }
    if (entry.row !== undefined && entry.row > file.array.rows) {
      at('row', `${entry.name} is on row ${entry.row}, but the array has ${file.array.rows} rows.`);
    }
    const group = groups.find(({ name }) => name === entry.group);
    if (!group) {
      at(
        'group',
        `design "${design.name}" has no group ${quote(entry.group)}. ${suggestName(entry.group, groupNames)}`,
      );
      return [];
    }
    const channel = completeChannel(entry, group, file);
    const problem = limitProblem(channel, group);
    if (problem) complain(['channels', index], problem);
    return [channel];
  });

  refuseRepeats(
    entries,
    ({ name }) => name,
    (index, { name }) => complain(['channels', index, 'name'], `two channels are named ${quote(name)}.`),
  );
  refuseRepeats(
    entries,
    ({ source, output }) => `${output} ${source}`,
    (index, { name, source, output }) =>
      complain(
        ['channels', index, 'output'],
        `${entries[index].name} and ${name} are both on output ${output} of source "${source}".`,
      ),
  );

  const narrowed = groups.map((group) => {
    const own = channels.filter((channel) => channel.group === group.name);
    if (own.length === 0) complain(['channels'], `group "${group.name}" of design "${design.name}" has no channel.`);
    const range = toleratedRange(group, own);
    if (range.minV >= range.maxV)
      complain(['channels'], `the tolerances of its channels leave group "${group.name}" no range.`);
    return range;
  });
  return {
    design: withBiasError({ ...design, groups: narrowed }, (group) => toleratedError(group, channels)),
    channels,
  };
}
