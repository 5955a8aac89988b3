/** What real servers answered, and how far a right figure may lie from that. CORPUS names another folder of cases. */
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { fixture } from './cli.js';

const FOLDER = process.env.CORPUS ?? fixture('corpus');
const SUFFIX = '.truth.ndjson.gz';

export const caseNames = () =>
  fs
    .readdirSync(FOLDER, { recursive: true })
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length))
    .sort();

export function readCase(name) {
  const lines = gunzipSync(fs.readFileSync(path.join(FOLDER, name + SUFFIX)))
    .toString()
    .trim()
    .split('\n');
  const [{ input, server, allocator, config, usedMemory }, ...keys] = lines.map((line) => JSON.parse(line));
  return { file: path.join(FOLDER, input), target: { server, allocator, config }, usedMemory, keys };
}

export const identity = ({ db, key, keyBase64 }) => `${db} ${keyBase64 ?? key}`;

/** How far `figure` lies outside a recorded figure or range. */
export function distance(figure, recorded) {
  const [lowest, highest = lowest] = [recorded].flat();
  return Math.max(lowest - figure, figure - highest, 0);
}
