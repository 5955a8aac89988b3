// Joins the sources into a few files in dist/bundle. V8 cannot fold a constant or a function that comes from another
// module, so a scan runs half as fast again in one file, and it starts sooner. Packages stay outside.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';

const isPackage = (id) => !/^(\.|\/|src\/|node:|[a-z]:)/i.test(id);
const isExternal = (id) => isPackage(id) || id.startsWith('node:');

/** Whether loading the module loads one that passes `test`. */
function loads(test, id, graph, seen = new Set()) {
  if (seen.has(id)) return false;
  seen.add(id);
  return test(id) || (graph.getModuleInfo(id)?.importedIds ?? []).some((next) => loads(test, next, graph, seen));
}

const inFolders = (folders) => (id) => new RegExp(`/src/(${folders})/`).test(id.replaceAll('\\', '/'));

/** What loads a package stays apart, so that only the commands which need the package pay for it. */
function chunkOf(id, graph) {
  const isHot = inFolders('base|encodings|target|memory|rdb|engine|sources|analysis|fleet|report/rows')(id);
  if (!isHot || graph.getModuleInfo(id).isEntry || loads(isPackage, id, graph)) return null;
  if (loads(inFolders('engine'), id, graph)) return 'engine';
  return inFolders('analysis/budgets|sources/live')(id) ? null : 'scan';
}

/** A group also takes all that its modules import, unless one of a higher priority has it. */
const group = (name, priority) => ({
  name: (id, graph) => (chunkOf(id, graph) === name ? name : null),
  debugName: name,
  priority,
});

/** Of the declarations that tsc wrote to dist, the package gets those that the library's entry refers to. */
const publicTypes = {
  name: 'public-types',
  writeBundle({ dir }) {
    const files = new Set(['index.d.ts']);
    for (const file of files) {
      const text = readFileSync(`dist/${file}`, 'utf8');
      for (const [, relative] of text.matchAll(/(?:from |import\()['"](\.[^'"]+)\.js['"]/g)) {
        files.add(posix.join(posix.dirname(file), `${relative}.d.ts`));
      }
      const source = file === 'index.d.ts' ? `/// <reference types="node" />\n${text}` : text;
      mkdirSync(posix.dirname(`${dir}/types/${file}`), { recursive: true });
      writeFileSync(`${dir}/types/${file}`, source);
    }
  },
};

const commands = readdirSync('src/cli/commands').map((file) => [
  `commands/${file.slice(0, -3)}`,
  `src/cli/commands/${file}`,
]);

export default {
  input: {
    index: 'src/index.ts',
    main: 'src/cli/main.ts',
    worker: 'src/fleet/worker.ts',
    ...Object.fromEntries(commands),
  },
  plugins: [publicTypes],
  external: isExternal,
  platform: 'node',
  preserveEntrySignatures: 'allow-extension',
  logLevel: 'warn',
  output: {
    dir: 'dist/bundle',
    cleanDir: true,
    comments: false,
    codeSplitting: { groups: [group('scan', 2), group('engine', 1)] },
  },
};
