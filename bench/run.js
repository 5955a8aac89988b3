/** Runs the benchmarks that are named, or all of them: `npm run bench -- analyze scale`. */
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = ['analyze', 'replay', 'scale', 'what-if', 'live'];

const named = process.argv.slice(2);
const unknown = named.find((name) => !BENCHMARKS.includes(name));
const server = spawnSync('redis-server', ['--version'], { encoding: 'utf8' });
if (unknown || server.error) {
  console.error(
    unknown
      ? `There is no benchmark "${unknown}". There are: ${BENCHMARKS.join(', ')}.`
      : 'The benchmarks need redis-server, redis-cli and redis-check-rdb on the PATH.',
  );
  process.exit(2);
}

console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${process.version}, Redis ${/v=(\S+)/.exec(server.stdout)?.[1]}`,
);
for (const name of named.length > 0 ? named : BENCHMARKS) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
