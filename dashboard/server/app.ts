import staticFiles from '@fastify/static';
import websocket from '@fastify/websocket';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest, LogController } from 'fastify';
import { packagePath } from '../../controller/config/host/package-path.js';
import { noticeStream } from '../../controller/config/host/standard-output.js';
import type { RunLog } from '../../controller/procedures/run-log/run-log.js';
import { InputError, quote } from '../../sim/base/input-error.js';
import { type Caller, type Credentials, isCommand } from './access/gate.js';
import { originCheck, SECURITY_HEADERS } from './access/origin.js';
import { RequestScheduler } from './access/request-scheduler.js';
import type { Settings } from './options.js';
import { failureOf, HttpError } from './protocol/http-error.js';
import { checkShape, readBody } from './protocol/request-body.js';
import { API, Download, type Route } from './routes/route.js';
import { MAX_MESSAGE_BYTES, type StreamServices, serveStream } from './stream/connection.js';
import { type Connections, limitConnections, StreamSlots } from './stream/connection-limit.js';

const MAX_CONNECTIONS = 512;
const REQUEST_TIMEOUT_MS = 30_000;

export interface RouteServices extends StreamServices {
  readonly runLog: Pick<RunLog, 'flush'>;
}

declare module 'fastify' {
  interface FastifyRequest {
    caller: Caller;
  }
}

/** Routes check their input with zod, so Fastify need not load its own schema compilers. */
function noCompiler(): never {
  throw new Error('Routes take zod schemas.');
}

/** A Fastify server with no routes yet, which refuses foreign requests and words every error alike. */
export function createApp({ host, allowedHosts, logLevel }: Settings): FastifyInstance {
  const app = fastify({
    logger: { level: logLevel, stream: noticeStream },
    // A stream's address may hold a token.
    logController: new LogController({ disableRequestLogging: true }),
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: true,
    schemaController: { compilersFactory: { buildValidator: () => noCompiler, buildSerializer: () => noCompiler } },
    frameworkErrors: (_error, request, reply) =>
      sendFailure(new InputError('The address is malformed.', 'bad_request'), request, reply),
  });
  const checkOrigin = originCheck(host, allowedHosts);
  const scheduler = new RequestScheduler();
  app.server.on('connection', (socket) => scheduler.add(socket));
  app.decorateRequest('caller');
  // A body is JSON whatever its content type claims, so that a plain `curl -d` works.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  app.setErrorHandler(sendFailure);
  app.setNotFoundHandler((request) => {
    const asked = `${request.method} ${quote(pathOf(request))}`;
    throw new HttpError(404, 'not_found', `There is no route ${asked}. See ${API}/openapi.json.`);
  });
  // Before the hook below, so that a refused upgrade's socket is closed.
  app.register(websocket, {
    options: { maxPayload: MAX_MESSAGE_BYTES },
    // A stalled client would never answer a closing handshake.
    preClose: (done) => {
      for (const client of app.websocketServer.clients) client.terminate();
      done();
    },
    errorHandler: (error, _socket, request) => request.log.info(`A stream was closed: ${error.message}`),
  });
  app.after(() => {
    app.addHook('onRequest', (request, reply, done) => {
      reply.headers(SECURITY_HEADERS);
      checkOrigin(request.headers);
      if (request.method === 'GET' || request.method === 'HEAD') scheduler.defer(request.socket, reply.raw, done);
      else done();
    });
  });
  app.register(staticFiles, { root: packagePath('dist', 'dashboard', 'web') });
  return app;
}

function pathOf({ url }: FastifyRequest): string {
  return url.split('?')[0];
}

function sendFailure(cause: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, error } = failureOf(cause);
  const facts = { method: request.method, path: pathOf(request), address: request.ip, status };
  if (status === 500) request.log.error({ ...facts, err: cause }, error.message);
  else request.log.info(facts, error.message);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429) reply.header('retry-after', '1');
  reply.code(status).type('application/json').send({ error });
}

function credentialsOf({ headers, ip }: FastifyRequest): Credentials {
  const secret = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  return { secret, client: headers['x-tcda-client']?.toString(), address: ip };
}

async function answer(
  route: Route,
  { runLog }: RouteServices,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const bytes = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
  const result = await route.handle({
    caller: request.caller,
    body: route.body && readBody(route.body, bytes),
    bytes,
    query: route.query && checkShape(route.query, request.query),
    params: request.params as Record<string, string>,
  });
  // So that a command that has been answered survives a hard kill. A stop waits for nothing.
  if (isCommand(route.access) && route.access !== 'stop') await runLog.flush();
  reply.code(route.status ?? 200);
  if (!(result instanceof Download)) return reply.send(result);
  if (result.fileName) reply.header('content-disposition', `attachment; filename="${result.fileName}"`);
  return reply.type(result.contentType).send(result.content);
}

function addRoute(app: FastifyInstance, route: Route, services: RouteServices, connections: Connections): void {
  app.route({
    method: route.method,
    url: route.path,
    bodyLimit: route.maxBodyBytes ?? MAX_MESSAGE_BYTES,
    onRequest: async (request, reply) => {
      if (request.ws) throw new InputError(`The stream is at ${API}/stream.`, 'bad_request');
      request.caller = services.gate.admit(credentialsOf(request), route.access);
      // Without tokens everyone is an operator, and only a command tells one from a viewer.
      const { role, hasToken } = request.caller;
      if (role === 'operator' && (hasToken || isCommand(route.access))) connections.protect(request.socket);
      // Answering here, before Fastify looks at the body or its type, is what lets any POST to /stop through.
      if (!route.body && !route.documentedBody) return answer(route, services, request, reply);
    },
    handler: (request, reply) => answer(route, services, request, reply),
  });
}

function addStream(app: FastifyInstance, services: StreamServices, connections: Connections): void {
  const slots = new StreamSlots();
  app.route<{ Querystring: Record<string, unknown> }>({
    method: 'GET',
    url: `${API}/stream`,
    onRequest: async (request) => {
      // A browser cannot set headers on a WebSocket.
      const { secret = request.query.token, client = request.query.client, address } = credentialsOf(request);
      request.caller = services.gate.admit(
        { secret: secret?.toString(), client: client?.toString(), address },
        'viewer',
      );
      if (request.ws)
        slots.take(request.socket, request.caller, services.arbiter.control.holder === request.caller.name);
    },
    handler: () => {
      throw new HttpError(426, 'upgrade_needed', 'Connect to this address with a WebSocket.');
    },
    wsHandler: (webSocket, { socket, caller }) => {
      connections.exempt(socket);
      serveStream(webSocket, socket, caller, services);
    },
  });
}

export function addRoutes(app: FastifyInstance, routes: readonly Route[], services: RouteServices): void {
  const connections = limitConnections(app.server, MAX_CONNECTIONS);
  app.register(async (scope) => {
    for (const route of routes) addRoute(scope, route, services, connections);
    addStream(scope, services, connections);
  });
}
