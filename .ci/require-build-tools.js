// Runs before an install builds the package. Without it, missing tools show only as "tsc: not found".
import { existsSync } from 'node:fs';

if (!['typescript', 'rolldown'].every((tool) => existsSync(new URL(`../node_modules/${tool}`, import.meta.url)))) {
  console.error(`redis-anatomy is built with its devDependencies, and npm has not installed them.
It leaves them out with --omit=dev, and in a global install from a folder or a git URL. Instead:
  in a checkout    npm ci --include=dev && npm install --global .
  from a git URL   npm install --global "$(npm pack --silent <git URL>)"`);
  process.exit(1);
}
