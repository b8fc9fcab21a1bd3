// The files of the page. Its TypeScript is bundled when the server starts, so there is no build step to forget.

import { build } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

export interface Asset {
  readonly type: string;
  readonly content: string;
}

function pageFile(name: string): string {
  return fileURLToPath(new URL(`page/${name}`, import.meta.url));
}

/** By the path that follows the token. */
export async function buildAssets(): Promise<Map<string, Asset>> {
  const bundle = await build({
    entryPoints: [pageFile('main.ts')],
    bundle: true,
    format: 'esm',
    target: 'es2023',
    write: false,
  });
  return new Map([
    ['', { type: 'text/html', content: await readFile(pageFile('index.html'), 'utf8') }],
    ['style.css', { type: 'text/css', content: await readFile(pageFile('style.css'), 'utf8') }],
    ['main.js', { type: 'text/javascript', content: bundle.outputFiles[0].text }],
  ]);
}
