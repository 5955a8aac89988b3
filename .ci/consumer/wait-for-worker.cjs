// Holds the main thread back until a worker has done a job. With small files it would otherwise do them all itself.
const fs = require('node:fs');
const threads = require('node:worker_threads');

const MARK = 'a-worker-answered';
const PATIENCE_MS = 60_000;

if (threads.isMainThread) {
  process.on('worker', () => {
    const deadline = Date.now() + PATIENCE_MS;
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    while (!fs.existsSync(MARK) && Date.now() < deadline) Atomics.wait(sleeper, 0, 0, 10);
  });
} else {
  const post = threads.parentPort.postMessage.bind(threads.parentPort);
  threads.parentPort.postMessage = (outcome) => {
    post(outcome);
    fs.writeFileSync(MARK, '');
  };
}
