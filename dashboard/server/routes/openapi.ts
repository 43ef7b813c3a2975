import { z } from 'zod';
import { isCommand } from '../access/gate.js';
import { errorBody } from '../protocol/schemas/array.js';
import { API, type Route } from './route.js';

type Json = Record<string, unknown>;

const CLIENT_HEADER = {
  name: 'X-Tcda-Client',
  in: 'header',
  description: 'Names the caller in the run log and as the holder of control',
  schema: { type: 'string' },
};

const DESCRIPTION =
  `Predictions come from a model, not from a measurement. A WebSocket at ${API}/stream sends ` +
  '{"type": "state", ...State} on connection and on each change; it takes {"type": "scan", "id", ...ScanRequest} ' +
  'and answers {"type": "result", "id", "ok", "plan" or "error"}.';

/** Turns zod schemas into JSON Schema, and collects those that have an id as shared components. */
class Schemas {
  readonly components: Json = {};

  convert(schema: z.ZodType): Json {
    // As a property, a schema that has an id is referred to rather than spelt out. Input mode leaves room for new keys.
    const converted = z.toJSONSchema(z.object({ schema }), { io: 'input' });
    const { $defs, properties } = JSON.parse(JSON.stringify(converted).replaceAll('#/$defs/', '#/components/schemas/'));
    for (const [name, { id: _, ...definition }] of Object.entries<Json>($defs ?? {}))
      this.components[name] = definition;
    return properties.schema;
  }

  content(schema: z.ZodType | string): Json {
    if (typeof schema === 'string') return { [schema]: { schema: { type: 'string' } } };
    return { 'application/json': { schema: this.convert(schema) } };
  }
}

/** `POST /api/v1/jobs/:id/abort` is `postJobsIdAbort`. */
function operationId({ method, path }: Route): string {
  const words = path.replace(API, '').match(/[a-z]+/g) ?? [];
  return method.toLowerCase() + words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}

function refusalsOf({
  access,
  documentedBody,
  body = documentedBody,
  query,
  method,
  path,
}: Route): [status: number, description: string][] {
  const all: [number, string, unknown][] = [
    [400, 'Bad or out-of-range input', body ?? query],
    [401, 'A token is needed', access !== 'public'],
    [403, "A foreign Host or Origin, or a viewer's token where an operator's is needed", true],
    [404, 'There is no such item', path.includes(':')],
    [
      409,
      'Superseded, not in control, or not possible in this state',
      method !== 'GET' && isCommand(access) && access !== 'stop',
    ],
    [413, 'The body is too large', body],
    [429, 'Too many requests', access !== 'stop'],
  ];
  return all.filter(([, , applies]) => applies).map(([status, description]) => [status, description]);
}

function describeRoute(route: Route, schemas: Schemas): Json {
  const { summary, access, query, answer, status = 200 } = route;
  const body = route.documentedBody ?? route.body;
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, name]) => name);
  return {
    operationId: operationId(route),
    summary,
    description: access === 'public' ? 'Needs no token.' : `Role: ${isCommand(access) ? 'operator' : access}.`,
    security: access === 'public' ? [] : [{ token: [] }, {}],
    parameters: [
      ...inPath.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
      ...Object.entries(query?.shape ?? {}).map(([name, it]) => ({ name, in: 'query', schema: schemas.convert(it) })),
      CLIENT_HEADER,
    ],
    requestBody: body && { required: !body.safeParse({}).success, content: schemas.content(body) },
    responses: {
      [status]: { description: 'Done', content: schemas.content(answer) },
      ...Object.fromEntries(
        refusalsOf(route).map(([code, description]) => [code, { description, content: schemas.content(errorBody) }]),
      ),
      default: { description: 'Refused or failed', content: schemas.content(errorBody) },
    },
  };
}

/** An OpenAPI 3.1 document, from the schemas that the routes themselves use. */
export function describeRoutes(routes: readonly Route[], version: string): Json {
  const schemas = new Schemas();
  const paths: Record<string, Json> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: describeRoute(route, schemas) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'tcda-controller', version, description: DESCRIPTION },
    paths,
    components: { schemas: schemas.components, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
