import { escapeMarkup } from '../../../sim/formats/markup.js';
import { type CaseResult, describeFinding, type HilOutcome } from './result.js';

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join('');
}

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

function testCase(
  classname: string,
  { name, elapsedMs, skipped, failures, findings, measurement, gain }: CaseResult,
): string[] {
  const label = (measurement ?? gain)?.label;
  const output = [...(label ? [label] : []), ...findings.map(describeFinding)].join('\n');
  const parts = [
    skipped !== null && `<skipped${attributes({ message: skipped })}/>`,
    failures.length > 0 &&
      `<failure${attributes({ message: failures[0] })}>${escapeMarkup(failures.join('\n'))}</failure>`,
    output !== '' && `<system-out>${escapeMarkup(output)}</system-out>`,
  ];
  return [
    `    <testcase${attributes({ classname, name, time: seconds(elapsedMs) })}>`,
    ...parts.filter(Boolean).map((part) => `      ${part}`),
    '    </testcase>',
  ];
}

export function junitXml({
  formatVersion,
  name,
  startedAt,
  rig,
  design,
  backend,
  calibration,
  steps,
}: HilOutcome): string {
  const totals = {
    name,
    tests: steps.length,
    failures: steps.filter(({ failures }) => failures.length > 0).length,
    errors: 0,
    time: seconds(steps.reduce((sum, { elapsedMs }) => sum + elapsedMs, 0)),
  };
  const skipped = steps.filter((step) => step.skipped !== null).length;
  const properties = Object.entries({ formatVersion, rig, design, backend, calibration: calibration ?? 'none' });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes({ ...totals, skipped, timestamp: startedAt.slice(0, 19) })}>`,
    '    <properties>',
    ...properties.map(([key, value]) => `      <property${attributes({ name: key, value })}/>`),
    '    </properties>',
    ...steps.flatMap((step) => testCase(name, step)),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
