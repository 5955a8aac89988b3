/** The entry point of a worker thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { work } from './board.js';

await work(
  workerData,
  (job) => job.size !== null,
  (outcome) => parentPort?.postMessage(outcome),
);
