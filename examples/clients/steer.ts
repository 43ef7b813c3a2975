// Steers over the stream and prints each state on the way. Usage: npx tsx steer.ts [URL]
// Needs the ws package. Set TCDA_TOKEN if the server asks for a token.
import type { ClientMessage, ServerMessage } from 'tcda-controller';
import WebSocket from 'ws';

const [url = 'http://127.0.0.1:8080'] = process.argv.slice(2);
const stream = new WebSocket(`${url.replace(/^http/, 'ws')}/api/v1/stream?client=typescript-example`, {
  headers: process.env.TCDA_TOKEN ? { authorization: `Bearer ${process.env.TCDA_TOKEN}` } : {},
});

let given = { transmitPermit: false, permitLifetimeMs: 0 };
let expiry: NodeJS.Timeout | undefined;

/** A frozen controller withdraws nothing, so the permit runs out unless a state or a heartbeat renews it. */
function renewPermit(): void {
  clearTimeout(expiry);
  if (given.transmitPermit) expiry = setTimeout(dropPermit, given.permitLifetimeMs, 'the controller is silent');
}

/** This is the place to unkey a transmitter. */
function dropPermit(reason: string): void {
  clearTimeout(expiry);
  console.log(`${reason}, transmit permit false`);
}

function send(message: ClientMessage): void {
  stream.send(JSON.stringify(message));
}

function fail(reason: string): void {
  console.error(reason);
  process.exitCode = 1;
  stream.close();
}

stream.on('error', (error) => fail(error.message));
stream.on('close', () => given.transmitPermit && dropPermit('the stream has closed'));
stream.on('open', () => send({ type: 'scan', id: 1, azimuthDeg: 120, elevationDeg: 45 }));
stream.on('message', (data) => {
  const message: ServerMessage = JSON.parse(String(data));
  if (message.type === 'state') {
    given = message;
    if (message.transmitPermit) console.log(`${message.state}, transmit permit true`);
    else dropPermit(message.state);
  }
  if (message.type === 'state' || message.type === 'heartbeat') renewPermit();
  if (message.type !== 'result') return;
  if (!message.ok) fail(`${message.error.code}: ${message.error.message}`);
  else if (!message.plan) stream.close();
  else {
    const { thetaDeg, phiDeg, prediction } = message.plan;
    console.log(`theta ${thetaDeg}, phi ${phiDeg}: VSWR ${prediction.worstVswr.toFixed(2)}`);
    send({ type: 'park', id: 2 });
  }
});
