/** The entry point. It loads as little as it can, since every command pays for what is loaded here. */
import { readFileSync } from 'node:fs';

export async function main(argv: readonly string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  if (argv.length === 1 && ['--version', '-V', '-v', 'version'].includes(argv[0])) {
    process.stdout.write(`${version}\n`);
    return;
  }
  const { runProgram } = await import('./program.js');
  await runProgram(argv, version);
}
