import { describe, expect, it, onTestFinished } from 'vitest';
import { RotctldTurntable } from '../../../hal/turntables/rotctld.js';
import { scriptedPort } from '../../support/scripted-port.js';

const STATE = '1\n1\nmin_az=-180.000000\nmax_az=450.000000\nmin_el=0.000000\nmax_el=90.000000\nsouth_zero=0\ndone\n';
const MOVE = 'P 30.00 5.00\n';
const at = (...azimuths) => azimuths.map((azimuth) => `${azimuth}\n5.00\n`);

async function scripted(script, settings = {}) {
  const device = scriptedPort({ '\\dump_state\n': STATE, [MOVE]: 'RPRT 0\n', 'S\n': 'RPRT 0\n', ...script });
  const defaults = { timeoutMs: 50, moveTimeoutMs: 60_000, settleMs: 0, toleranceDeg: 0.5 };
  const table = new RotctldTurntable({ port: device.port, ...defaults, ...settings });
  onTestFinished(() => table.close());
  return { ...device, table, info: await table.connect() };
}

describe('a turntable behind rotctld', () => {
  it('reads the limits of new and old daemons', async () => {
    expect((await scripted({})).info).toEqual({ minDeg: -180, maxDeg: 450 });
    const old = await scripted({ '\\dump_state\n': '0\n601\n0.000000\n360.000000\n0.000000\n90.000000\n' });
    expect(old.info).toEqual({ minDeg: 0, maxDeg: 360 });
    await expect(scripted({ '\\dump_state\n': 'HTTP/1.1 400\n' })).rejects.toMatchObject({ code: 'garbled' });
  });

  it('keeps the elevation, and does not take passing through for arrival', async () => {
    const { table, sent } = await scripted({ 'p\n': at('0.00', '30.00', '33.00', '30.20') });
    expect(await table.turnTo(30)).toBe(30.2);
    expect(sent.slice(1)).toEqual(['p\n', MOVE, 'p\n', 'p\n', 'p\n', 'p\n']);
  });

  it.each([
    ['refuses the move', { [MOVE]: 'RPRT -1\n', 'p\n': at('0.00') }, {}, /RPRT -1/],
    ['cannot read its position', { 'p\n': [...at('0.00'), 'RPRT -5\n'] }, {}, /RPRT -5/],
    ['reports no number', { 'p\n': at('0.00', 'nan') }, {}, /makes no sense/],
    ['falls silent', { 'p\n': [...at('0.00'), ''] }, {}, /did not answer/],
    ['is jammed', { 'p\n': at('12.00') }, { moveTimeoutMs: 1 }, /within 0.5° of 30°: it is at 12°/],
  ])('fails and is stopped when it %s', async (_, script, settings, message) => {
    const { table, sent } = await scripted(script, settings);
    await expect(table.turnTo(30)).rejects.toThrow(message);
    expect(sent.at(-1)).toBe('S\n');
  });

  it('says so when it cannot be stopped', async () => {
    const { table } = await scripted({ 'p\n': [...at('0.00'), ''], 'S\n': '' });
    await expect(table.turnTo(30)).rejects.toThrow(/may still be turning/);
  });
});
