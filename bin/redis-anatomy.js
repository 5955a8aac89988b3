#!/usr/bin/env node
const EXIT_UNUSABLE = 2;

try {
  const { main } = await import('../dist/bundle/main.js');
  await main(process.argv.slice(2));
} catch (error) {
  if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
  const checkout = decodeURIComponent(new URL('..', import.meta.url).pathname);
  process.stderr.write(`redis-anatomy: this checkout has not been built. Run "npm ci" in ${checkout} first.\n`);
  process.exitCode = EXIT_UNUSABLE;
}
