// Holds COUNT streams open on URL, the first of them stalled. On SIGUSR2 that one reads on, and each reports its last state.
import { once } from 'node:events';
import WebSocket from 'ws';

const [url, count] = process.argv.slice(2);
const viewers = Array.from({ length: Number(count) }, () => ({ socket: new WebSocket(url), seq: -1, frames: 0 }));
for (const viewer of viewers) {
  viewer.socket.on('message', (data) => {
    const seq = /^{"type":"state","seq":(\d+)/.exec(data.toString('latin1', 0, 40))?.[1];
    if (seq === undefined) return;
    viewer.seq = Number(seq);
    viewer.frames++;
  });
}
await Promise.all(viewers.map(({ socket }) => once(socket, 'open')));
viewers[0].socket.pause();
process.on('SIGUSR2', () => {
  viewers[0].socket.resume();
  setTimeout(() => console.log(`seen ${JSON.stringify(viewers.map(({ seq, frames }) => ({ seq, frames })))}`), 1000);
});
console.log('watching');
