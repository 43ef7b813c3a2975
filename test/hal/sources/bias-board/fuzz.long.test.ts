import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { SKETCH } from '../../../../hal/sources/bias-board/image.js';
import { findTool } from '../../../support/environment.js';
import { scratchDir } from '../../../support/scratch.js';

const FLAGS = ['-std=c++11', '-O1', '-Wall', '-Wextra', '-Werror', '-fsanitize=address,undefined'];

it.skipIf(!findTool('g++'))('obeys sound frames only, and keeps its limits, under sanitizers (needs g++)', () => {
  const program = join(scratchDir(), 'fuzz');
  const sources = readdirSync(SKETCH).flatMap((name) => (name.endsWith('.cpp') ? join(SKETCH, name) : []));
  const harness = fileURLToPath(new URL('fuzz.cpp', import.meta.url));
  execFileSync('g++', [...FLAGS, '-fno-sanitize-recover=all', '-I', SKETCH, '-o', program, harness, ...sources]);
  // The firmware has no heap, and the leak check fails in some containers.
  const env = { ASAN_OPTIONS: 'detect_leaks=0' };
  const { moves, permits } = JSON.parse(String(execFileSync(program, ['14', '200000'], { env })));
  expect(moves).toBeGreaterThan(5000);
  expect(permits).toBeGreaterThan(1000);
});
