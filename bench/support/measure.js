/** Times programs side by side, and holds the figures to their targets. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const LAUNCHER = fileURLToPath(new URL('../../bin/redis-anatomy.js', import.meta.url));
const REPORT_PEAK = new URL('report-peak.js', import.meta.url).href;
const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** The command line of redis-anatomy with these arguments. */
export const ours = (...words) => [process.execPath, LAUNCHER, ...words];

/** Runs a command once, with its output thrown away. */
export function timed([program, ...words], stdin = 'ignore') {
  const started = performance.now();
  const { status, stderr, error } = spawnSync(program, words, { encoding: 'utf8', stdio: [stdin, 'ignore', 'pipe'] });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - started) / 1000, stderr };
}

/** Runs one of our commands once, and also gives the peak resident memory of all its threads. */
export function timedWithPeak([node, ...words]) {
  const { seconds, stderr } = timed([node, '--import', REPORT_PEAK, ...words]);
  const peaks = [...stderr.matchAll(/^peak (\d+)/gm)].map(([, kibibytes]) => Number(kibibytes));
  return { seconds, megabytes: (Math.max(...peaks) * 1024) / 1e6 };
}

/** Runs the commands in turn, round after round, so that all meet the same machine. Gives each one's median seconds. */
export function sideBySide(commands, rounds = ROUNDS) {
  const times = Object.keys(commands).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, command] of Object.values(commands).entries()) times[at].push(timed(command).seconds);
  }
  return Object.keys(commands).map((name, at) => {
    const sorted = times[at].sort((a, b) => a - b);
    const median = sorted[sorted.length >> 1];
    console.log(
      `  ${name.padEnd(44)}${median.toFixed(3).padStart(8)} s   (${sorted[0].toFixed(3)} to ${sorted.at(-1).toFixed(3)})`,
    );
    return median;
  });
}

/** Prints a figure beside its target. A miss makes the run end with status 1. */
export function judge(name, figure, unit, { atLeast, atMost }) {
  const met = atLeast === undefined ? figure <= atMost : figure >= atLeast;
  const target = atLeast === undefined ? `at most ${Number(atMost.toFixed(2))}` : `at least ${atLeast}`;
  const shown = figure.toFixed(unit === 'MB' ? 0 : 2);
  console.log(`  ${name.padEnd(44)}${shown.padStart(8)} ${unit.padEnd(4)}${met ? 'met' : 'MISSED'}: ${target}`);
  if (!met) process.exitCode = 1;
}
