import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const LAUNCHER = `${ROOT}bin/redis-anatomy.js`;
export const fixture = (name) => `${ROOT}fixtures/${name}`;

/** Runs the built command line and resolves to its exit status and output, whatever the status. */
export function run(words, { input = '', env = {}, cwd = ROOT } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, NO_COLOR: '1', ...env }, maxBuffer: 1 << 30 };
    const child = execFile(process.execPath, [LAUNCHER, ...words], options, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
    child.stdin.on('error', () => {});
    child.stdin.end(input);
  });
}

async function output(words, options) {
  const { status, stdout, stderr } = await run(words, options);
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}`);
  return stdout;
}

export const runJson = async (words, options = {}) => JSON.parse(await output([...words, '--format', 'json'], options));

export const runRows = async (words, options = {}) =>
  (await output(['keys', ...words, '--format', 'ndjson'], options))
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
