// The bare servers that the dashboard is measured against: `fastify` or `echo`. Prints its address when ready.
if (process.argv[2] === 'fastify') {
  const { default: fastify } = await import('fastify');
  const app = fastify().get('/api/v1/state', async () => ({}));
  console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
} else {
  const { WebSocketServer } = await import('ws');
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () => {
    console.log(`http://127.0.0.1:${server.address().port}`);
  });
  server.on('connection', (socket) => socket.on('message', (data, binary) => socket.send(data, { binary })));
}
