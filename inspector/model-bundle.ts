// The model runs the VM's own functions, and those read the variables of their modules. So it is bundled with a copy of
// the VM in which every such variable can be set, to the value that it has in the target. See model/module-registry.ts.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { CACHE_FOLDER, removeOldEntries } from '../boot/image/cache';
import { PROJECT_ROOT, vmSources } from '../boot/image/sources';
import { moduleClassName } from '../boot/translator/class-names';

type Model = typeof import('./model/vm-session');

const INSPECTOR = join(PROJECT_ROOT, 'inspector');
const CACHE = join(CACHE_FOLDER, 'inspector');
/** The VM's imports are cyclic. The image builder enters them here too. */
const FIRST_MODULE = join(PROJECT_ROOT, 'compilers/broker/broker.ts');

// Only declarations at the top of a module start in the first column. Constants in capitals are the same in every run.
const VARIABLE = /^(export )?(?:const|let) (?!enum )([a-z]\w*)/gm;
const CLASS = /^(?:export )?(?:abstract )?class (\w+)/gm;

/** Each call gives a fresh copy, with variables of its own. */
export async function loadModel(vmFingerprint: string): Promise<Model> {
  const bundle = join(CACHE, `${fingerprint(vmFingerprint)}.cjs`);
  if (!existsSync(bundle)) await writeBundle(bundle);
  const require = createRequire(import.meta.url);
  delete require.cache[bundle];
  return require(bundle) as Model;
}

function fingerprint(vmFingerprint: string): string {
  const hash = createHash('sha256').update(vmFingerprint).update(PROJECT_ROOT);
  const files = readdirSync(INSPECTOR, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  for (const name of files.sort()) hash.update(readFileSync(join(INSPECTOR, name)));
  return hash.digest('hex').slice(0, 16);
}

async function writeBundle(bundle: string): Promise<void> {
  const { build } = await import('esbuild');
  const modules = new Set([FIRST_MODULE, ...vmSources()]);
  const imports = [...modules].map((path) => `import ${JSON.stringify(path)};`);
  const unfinished = `${bundle}.${process.pid}`;
  mkdirSync(CACHE, { recursive: true });
  removeOldEntries(CACHE);
  await build({
    stdin: { contents: `${imports.join('')} export * from './model/vm-session';`, resolveDir: INSPECTOR },
    outfile: unfinished,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    packages: 'external',
    // The cache may lie far from the project's packages.
    banner: { js: `'use strict'; require = require('node:module').createRequire(${JSON.stringify(import.meta.url)});` },
    logLevel: 'error',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [
      {
        name: 'settable-variables',
        setup: (bundler) =>
          bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
            modules.has(path) ? { contents: withSettableVariables(path), loader: 'ts' } : undefined,
          ),
      },
    ],
  });
  renameSync(unfinished, bundle);
}

function withSettableVariables(path: string): string {
  const source = readFileSync(path, 'utf8');
  const classes = [...source.matchAll(CLASS)].map(([, name]) => name);
  const setters = [...source.matchAll(VARIABLE)].map(([, , name]) => `${name}: ($value) => (${name} = $value)`);
  const name = moduleClassName(relative(PROJECT_ROOT, path));
  return `${source.replace(VARIABLE, '$1let $2')}
    import { registerModule as $registerModule } from ${JSON.stringify(join(INSPECTOR, 'model/module-registry'))};
    $registerModule(${JSON.stringify(name)}, { ${classes.join()} }, { ${setters.join()} });`;
}
