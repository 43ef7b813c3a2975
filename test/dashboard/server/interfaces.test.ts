import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { eventually, serve } from './served.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };

it('publishes an OpenAPI document whose references resolve and which real answers fit', async () => {
  const { call } = await serve();
  const { body: document, text } = await call('GET openapi.json');
  const { paths, components } = document;
  for (const [, name] of text.matchAll(/"\$ref":"([^"]*)"/g)) {
    expect(components.schemas).toHaveProperty(name.replace('#/components/schemas/', ''));
  }
  const ids = Object.values(paths).flatMap((methods) => Object.values(methods).map(({ operationId }) => operationId));
  expect(new Set(ids).size).toBe(ids.length);

  const fits = async (method: string, path: string, body?: unknown) => {
    const answer = await call(`${method} ${path}`, body);
    const { schema } = paths[path][method.toLowerCase()].responses[answer.status].content['application/json'];
    const alone = JSON.stringify({ ...schema, $defs: components.schemas }).replaceAll('/components/schemas', '/$defs');
    expect([path, z.fromJSONSchema(JSON.parse(alone)).safeParse(answer.body).error]).toEqual([path, undefined]);
    return answer.body;
  };
  const plan = await fits('POST', '/api/v1/scan', AWAY);
  await fits('POST', '/api/v1/sweep', plan);
  await fits('POST', '/api/v1/pattern', { ...plan, frequencyHz: 3e9 });
  await fits('POST', '/api/v1/distortion', { ...plan, powerDbm: 0 });
  await fits('POST', '/api/v1/measure');
  await fits('POST', '/api/v1/programs', { program: { kind: 'raster', ...AWAY, dwellS: 600 } });
  await fits('POST', '/api/v1/stop');
  const plainGets = Object.keys(paths).filter(
    (path) => !path.includes('{') && paths[path].get?.responses[200]?.content['application/json'],
  );
  expect(plainGets.length).toBeGreaterThan(10);
  for (const path of plainGets) await fits('GET', path);
});

it('maps the cone as scans predict it, and worse with the bias frozen', async () => {
  const { call } = await serve();
  const { thetaDeg, phiDeg, tuned, frozen } = (await call('GET cone-map')).body;
  const [row, column] = [thetaDeg.indexOf(70), phiDeg.indexOf(90)];
  const plan = (await call('POST scan', { thetaDeg: 70, phiDeg: 90 })).body;
  expect(tuned.worstVswr[row][column]).toBeCloseTo(plan.prediction.worstVswr, 2);
  expect(tuned.minCoPolarEfficiency[row][column]).toBeCloseTo(plan.prediction.minCoPolarEfficiency, 2);
  expect(frozen.worstVswr[row][column]).toBeGreaterThan(1.5 * plan.prediction.worstVswr);
  const { vswr } = (await call('POST sweep', { ...plan, frozen: true })).body;
  expect(Math.max(...vswr)).toBeCloseTo(frozen.worstVswr[row][column], 6);
});

it('counts requests and faults for Prometheus, and is unhealthy during a fault', async () => {
  const { call, station } = await serve();
  const samples = async () => {
    const lines = (await call('GET /metrics')).text.split('\n').filter((line) => /^[^#]/.test(line));
    return Object.fromEntries(lines.map((line) => /^(\w+(?:{.*})?) (\S+)$/.exec(line).slice(1)));
  };
  const { prediction } = (await call('POST scan', AWAY)).body;
  expect(await samples()).toMatchObject({
    tcda_transmit_permit: '1',
    'tcda_state{state="holding"}': '1',
    tcda_predicted_worst_vswr: String(prediction.worstVswr),
    'tcda_requests_total{action="scan",outcome="ok"}': '1',
    tcda_scan_duration_seconds_count: '1',
  });
  expect(await call('GET /health')).toMatchObject({ status: 200, body: { status: 'ok' } });

  station.simulation.array.inject('tips-1', 'shorted-diode');
  await eventually(async () => expect((await call('GET /health')).status).toBe(503));
  const faulted = await samples();
  expect(faulted).toMatchObject({ tcda_transmit_permit: '0', 'tcda_faults_total{code="overload"}': '1' });
  expect(faulted).not.toHaveProperty('tcda_predicted_worst_vswr');
  station.simulation.array.clear('tips-1');
});

it('replays the run in pages, each scan with the volts that confirmed it, and exports it', async () => {
  const { call } = await serve();
  const held = [];
  for (const thetaDeg of [10, 70]) {
    await call('POST scan', { thetaDeg, phiDeg: 90 });
    held.push({ event: 'scan', plan: { thetaDeg }, channels: (await call('GET state')).body.channels });
  }
  const [{ id }] = (await call('GET runs')).body.runs;
  const { frames, next } = await eventually(async () => {
    const page = (await call(`GET runs/${id}/frames`)).body;
    expect(page.frames.slice(-2)).toMatchObject(held);
    return page;
  });
  expect(next).toBeNull();
  expect((await call(`GET runs/${id}/frames?offset=1&limit=1`)).body).toEqual({ frames: [frames[1]], next: 2 });
  const rows = parse((await call(`GET runs/${id}/csv`)).text, { columns: true });
  expect(Number(rows.at(-1)['layer-1 readBackV'])).toBe(held[1].channels[0].readBackV);
});
