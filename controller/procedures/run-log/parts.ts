// A run is one process's log, kept as numbered parts. No two processes share a file, so they need no lock.
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface Part {
  readonly path: string;
  readonly runId: string;
  readonly index: number;
  readonly pid: number;
  readonly bytes: number;
  readonly modifiedMs: number;
}

const PART_NAME = /^(\d{8}T\d{9}Z-(\d+))\.(\d+)\.jsonl$/;

/** What even an empty file counts for, which bounds the number of files too. */
const LEAST_PART_BYTES = 64 * 1024;

export function runsFolder(dataDir: string): string {
  return join(dataDir, 'runs');
}

/** Sorts by time, and is unique among the processes of one machine. */
export function runIdFor(startedAt: Date): string {
  return `${startedAt.toISOString().replace(/[-:.]/g, '')}-${process.pid}`;
}

export function partPath(folder: string, runId: string, index: number): string {
  return join(folder, `${runId}.${String(index).padStart(4, '0')}.jsonl`);
}

/** For `catch`: another process may prune a part at any time. */
export function ignoreMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** By run, oldest first, and in order within each run. */
export async function listParts(folder: string): Promise<Part[]> {
  const parts: Part[] = [];
  for (const name of (await readdir(folder).catch(ignoreMissing)) ?? []) {
    const match = PART_NAME.exec(name);
    const path = join(folder, name);
    const stats = match && (await stat(path).catch(ignoreMissing));
    if (!match || !stats) continue;
    const [, runId, pid, index] = match;
    parts.push({ path, runId, index: Number(index), pid: Number(pid), bytes: stats.size, modifiedMs: stats.mtimeMs });
  }
  return parts.sort((a, b) => a.runId.localeCompare(b.runId) || a.index - b.index);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Deletes the oldest parts until the rest fit in `maxBytes`, sparing any that a process may still be writing. */
export async function pruneParts(folder: string, maxBytes: number, partBytes: number): Promise<void> {
  const parts = await listParts(folder);
  const weight = (part: Part): number => Math.max(part.bytes, Math.min(LEAST_PART_BYTES, partBytes));
  const newestByPid = new Map(parts.map((part) => [part.pid, part]));
  let total = parts.reduce((sum, part) => sum + weight(part), 0);
  for (const part of parts.toSorted((a, b) => a.modifiedMs - b.modifiedMs)) {
    if (total <= maxBytes) return;
    if (newestByPid.get(part.pid) === part && isRunning(part.pid)) continue;
    await rm(part.path, { force: true });
    total -= weight(part);
  }
}
