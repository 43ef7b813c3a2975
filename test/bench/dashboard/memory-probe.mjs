// Preloaded into the server under --expose-gc: on SIGUSR2, prints the memory in use after a full collection.
let count = 0;
process.on('SIGUSR2', () => {
  const { rss } = process.memoryUsage();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  console.error(`memory ${++count}: ${rss} ${heapUsed + external}`);
});
