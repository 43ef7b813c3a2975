import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { modeLines } from '../../../sim/circuit/floquet.js';
import { spiceNetlist } from '../../../sim/circuit/netlist.js';
import { predictDistortion } from '../../../sim/distortion/distortion.js';
import { scratchFile } from '../../support/scratch.js';
import { NGSPICE } from '../circuit/ngspice.js';
import { carrier } from './cases.js';

const RISE_S = 2.5e-9;
const SETTLED_S = 14e-9;
const STEPS_A_CYCLE = 160;

/**
 * One junction, cathode first, which conducts and breaks down. ngspice's own diode gives its charge too, where it
 * takes the law; it limits M to 0.9 and VJ to 2 V, so a hyperabrupt junction's charge is written out.
 */
function junctionCards(name, { cjoF, vjV, m, cpF }, scale, ratedV) {
  const native = m <= 0.9 && vjV <= 2;
  const x = `max(1 + v(k, a) / ${vjV}, 0.05)`;
  const charge = m === 1 ? `ln(${x})` : `(pow(${x}, ${1 - m}) - 1) / ${1 - m}`;
  return [
    `.subckt ${name} k a`,
    `.model junction D(IS=1e-14 BV=${ratedV + 2} ${native ? `CJO=${scale * cjoF} VJ=${vjV} M=${m} FC=0.9` : ''})`,
    'D1 a k junction',
    ...(cpF > 0 ? [`Cp k a ${scale * cpF}`] : []),
    ...(native ? [] : [`Bq q 0 V=${vjV} * ${charge}`, 'Vq q c 0', `Cq c 0 ${scale * cjoF}`, 'Fq k a Vq 1']),
    '.ends',
  ];
}

/** Every diode of a group by itself, each behind a source that gives its bias. */
function groupCards(group, cathode, anode, junctionV) {
  const cards = group.parasiticF > 0 ? [`C${group.element}_pads ${cathode} ${anode} ${group.parasiticF}`] : [];
  for (let string = 0; string < group.parallel; string++) {
    const node = (i) => (i === 0 ? cathode : i === group.series ? anode : `${group.element}_${string}_${i}`);
    for (let i = 0; i < group.series; i++) {
      const name = `${group.element}_${string}_${i}`;
      cards.push(`V${name} ${name}_k ${node(i)} ${junctionV}`, `X${name} ${name}_k ${node(i + 1)} d_${group.element}`);
      cards.push(`R${name} ${node(i)} ${node(i + 1)} 1e9`);
    }
  }
  return cards.join('\n');
}

/**
 * An ngspice transient of the exported half cell, with junctions in place of its capacitors.
 * @param options.laws By group, the junction law that stands for a diode given by a table.
 * @param options.reversed The groups whose diodes face the other way.
 * @param options.gridHz Every tone is a multiple of it.
 * @returns For any multiple of `gridHz`: radiated over available power, and Γ.
 */
export function transient(
  design,
  { direction, tuning, tonesHz, gridHz = tonesHz[0] / 2, powerDbm, polarisation = 'x', laws = {}, reversed = [] },
) {
  const { circuit } = design.model;
  let cell = spiceNetlist(design, direction, tuning, { polarisation }).split('* Test bench')[0];
  for (const group of design.groups.filter((each) => each.kind === 'varactor' && each.polarisation === polarisation)) {
    const junctionV = group.biasGain * tuning[group.name].diodeV + group.biasOffsetV;
    cell = cell.replace(new RegExp(`^C${group.element} (\\S+) (\\S+) .*`, 'm'), (_, from, to) =>
      reversed.includes(group.name) ? groupCards(group, to, from, junctionV) : groupCards(group, from, to, junctionV),
    );
    const law = laws[group.name] ?? group.diode.curve;
    cell += `${junctionCards(`d_${group.element}`, law, group.capacitanceScale, group.diode.ratedV).join('\n')}\n`;
  }
  // The half cell gets half of the element's power.
  const waveV = Math.sqrt(circuit.feedOhm * 1e-3 * 10 ** (powerDbm / 10));
  const tones = tonesHz.map((hz) => `cos(${2 * Math.PI * hz} * time)`).join(' + ');
  const windowS = 2 / gridHz;
  // A step longer than a line's delay makes harmonics of its own.
  const delaysS = [...cell.matchAll(/TD=(\S+)/g)].map(([, delay]) => Number(delay));
  const stepS = Math.min(1 / (STEPS_A_CYCLE * tonesHz[0]), 0.8 * Math.min(...delaysS));
  const [tmOhm, teOhm] = ['TM', 'TE'].map((mode) => modeLines(circuit, mode, direction.thetaDeg).freeOhm);
  const output = scratchFile('waves.txt', '');
  const bench = [
    `Bsource source 0 V=${2 * waveV} * (1 - exp(-(time / ${RISE_S})^2)) * (${tones})`,
    `Rfeed source feed ${circuit.feedOhm}`,
    'Xcell feed tm_out te_out halfcell',
    `Rtm tm_out 0 ${tmOhm}`,
    `Rte te_out 0 ${teOhm}`,
    '.options reltol=1e-5',
    '.control',
    'set numdgt=12 wr_singlescale num_threads=1',
    `tran ${stepS} ${SETTLED_S + windowS} ${SETTLED_S} ${stepS}`,
    `wrdata ${output} v(source) v(feed) v(tm_out) v(te_out)`,
    'quit',
    '.endc',
    '.end',
  ];
  // By default a line sets a breakpoint at every bend of a wave, and the steps multiply.
  const netlist = `${cell.replace(/^T.*/gm, '$& REL=10 ABS=1e15')}${bench.join('\n')}\n`;
  const run = spawnSync(NGSPICE, ['-b', '-n', scratchFile('cell.cir', netlist)], { encoding: 'utf8', timeout: 60_000 });
  const complaint = (run.stdout + run.stderr).match(/.*(error|warning|singular|too small).*/i);
  if (complaint || run.status !== 0) throw new Error(`ngspice: ${run.error ?? run.stderr}`);
  const rows = readFileSync(output, 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/).map(Number));
  return (hz) => {
    const [source, feed, tm, te] = [1, 2, 3, 4].map((column) => phasor(rows, column, hz, windowS));
    return {
      radiated: (circuit.feedOhm * (Math.hypot(...tm) ** 2 / tmOhm + Math.hypot(...te) ** 2 / teOhm)) / waveV ** 2,
      reflected: Math.hypot(feed[0] - source[0] / 2, feed[1] - source[1] / 2) / waveV,
    };
  };
}

/** One line of the spectrum, under a Hann window. */
function phasor(rows, column, hz, windowS) {
  const sum = [0, 0];
  for (let i = 1; i < rows.length - 1; i++) {
    const timeS = rows[i][0] - SETTLED_S;
    const weight = ((1 - Math.cos((2 * Math.PI * timeS) / windowS)) * (rows[i + 1][0] - rows[i - 1][0])) / windowS;
    sum[0] += weight * rows[i][column] * Math.cos(2 * Math.PI * hz * timeS);
    sum[1] -= weight * rows[i][column] * Math.sin(2 * Math.PI * hz * timeS);
  }
  return sum;
}

export const decibels = (ratio) => 10 * Math.log10(ratio);

/** One tone, predicted and simulated, at `belowDb` under the power to which the prediction says that it holds. */
export function compare([design, angles, hz, bias, rest = {}], belowDb) {
  const request = carrier(design, angles, hz, bias, { reversed: [], ...rest });
  const powerDbm = predictDistortion(design, request).validToDbm[0] - belowDb;
  const predicted = predictDistortion(design, { ...request, powerDbm });
  const line = transient(design, { ...request, direction: request, tonesHz: [hz], powerDbm });
  const dbc = (harmonic) => decibels(line(harmonic * hz).radiated / line(hz).radiated);
  const errorDb = Math.max(
    Math.abs(predicted.secondHarmonicDbc[0] - dbc(2)),
    Math.abs(predicted.thirdHarmonicDbc[0] - dbc(3)),
  );
  const { reflected } = line(hz);
  return { predicted, errorDb, vswr: (1 + reflected) / (1 - reflected) };
}
