// Bundles a program for Node in which the VM's modules are their hosted copies, so that it can use reflection.ts.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { PUBLIC_ENTRY_POINT, resolveImport } from './source-files';
import type { Translation } from './translator';

/** The entry file imports every translated module, after its own imports, so that each has told of its variables. */
function hostedCopies(entryFile: string, { hostedSources }: Translation, epilogue: string): Plugin {
  const importAll = [...hostedSources.keys()].map((path) => `import ${JSON.stringify(path)};`).join('');
  return {
    name: 'hosted-copies',
    setup(bundler) {
      bundler.onResolve({ filter: new RegExp(`^${PUBLIC_ENTRY_POINT}$`) }, ({ path, importer }) => ({
        path: resolveImport(path, importer) as string,
      }));
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = hostedSources.get(path);
        if (path === entryFile)
          return { contents: `${source ?? readFileSync(path, 'utf8')}\n${importAll}\n${epilogue}`, loader: 'ts' };
        return source === undefined ? undefined : { contents: source, loader: 'ts' };
      });
    },
  };
}

/**
 * Writes one ES module and its source map. npm packages stay outside, so `outFile` must be where Node finds them.
 * `epilogue` is more source for the end of the entry file.
 */
export async function bundleHosted(
  entryFile: string,
  translation: Translation,
  outFile: string,
  epilogue: string = '',
): Promise<void> {
  await build({
    entryPoints: [resolve(entryFile)],
    outfile: outFile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    sourcemap: true,
    sourcesContent: false,
    logLevel: 'error',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [hostedCopies(resolve(entryFile), translation, epilogue)],
  });
}
