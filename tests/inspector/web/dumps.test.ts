import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDump } from '../../../inspector/web/dump-format';
import { changesBetween } from '../../../inspector/web/page/dump/changes';
import { isDumpFile, serveDump } from '../../../inspector/web/server';
import { exitsTaken, nodesOf, runScopes } from '../../compilers/scopes/support';
import { scratchFolder } from '../../support/scratch';
import { openPage, paneOf, rowOf } from './browser';
import { dumpOfShop, MARKUP } from './shop';

const HEADER = '{"record":"ouro-compilations","version":1}';

test('the VM dumps the chosen method, and the page shows its passes, its graph and its inlining', async () => {
  const file = await dumpOfShop();
  expect(isDumpFile(file)).toBe(true);
  const text = readFileSync(file, 'utf8');
  const { compilations, problem } = parseDump(file, text);
  expect(problem).toBeNull();
  expect(new Set(compilations.map(({ method }) => method))).toEqual(new Set(['Shop.serve']));
  const [{ passes, calls, outcome }] = compilations;
  expect(outcome).toMatch(/^\d+ bytes of machine code$/);
  const total = calls.find(({ callee }) => callee === 'Shop.total');
  expect(total).toMatchObject({ parent: -1, line: 26, inlined: true });
  expect(calls.find(({ callee }) => callee === 'Shop$Item.price').parent).toBe(total.id);
  for (const { blocks } of passes) {
    for (const { id, nodes, successors } of blocks) {
      const targets = successors.map((successor) => `b${successor}`).join(' ');
      expect(nodes.at(-1).text.split(' -> ')[1] ?? '', `the end of b${id}`).toBe(targets);
    }
  }

  writeFileSync(file, text.replaceAll('Shop$Item.price', MARKUP));
  const page = await openPage(await serveDump(file));
  await rowOf(page, 'IR', 'LoadField').waitFor();
  expect(await page.locator('.graph .block').count()).toBe(passes[0].blocks.length);
  expect(await paneOf(page, 'Passes').getByRole('link').allTextContents()).toEqual(
    passes.filter(({ isUnchanged }) => !isUnchanged).map(({ name }) => name),
  );
  expect(await page.locator('.folded').count()).toBeGreaterThan(0);

  await rowOf(page, 'Passes', 'lower').click();
  await page.getByText('after lower').waitFor();
  expect(await page.locator('.row.added').count()).toBeGreaterThan(0);
  await page.locator('.graph .block').nth(2).click();
  expect(await page.locator('.row:focus').textContent()).toMatch(/^b2 /);

  await page.getByRole('link', { name: 'Inlining' }).click();
  expect(await rowOf(page, 'Inlining', 'Shop.total').textContent()).toContain(total.reason);
  await rowOf(page, 'Inlining', MARKUP).waitFor();
  expect(await page.locator('img').count()).toBe(0);
});

test.each([
  ['trace', 'Trace tree'],
  ['region', 'Region'],
])('the page draws a compilation of the %s scope, with how often each exit was taken', async (scope, name) => {
  const { file, compilationsOf } = await runScopes(scope, scratchFolder(), [
    '-XX:DumpCompilation=Scopes.changesItsWay',
  ]);
  const compilations = compilationsOf('changesItsWay');
  const shown = compilations.find((compilation) => exitsTaken(compilation) > 1);
  const page = await openPage(await serveDump(file));
  await rowOf(page, 'Compilations', `#${shown.id}`).click();
  await page.getByRole('link', { name, exact: true }).click();
  const drawing = paneOf(page, name);
  await drawing.locator('.block.taken', { hasText: `×${exitsTaken(shown)}` }).waitFor();
  expect(await drawing.locator('.block').count()).toBe(shown.outline.length);
  expect(await drawing.locator('.block.exit').count()).toBe(nodesOf(shown, 'exit').length);
  await drawing.locator('.block.taken').click();
  expect(await page.locator('.row:focus').textContent()).toMatch(new RegExp(`^${exitsTaken(shown)}branch`));
});

test('a compilation that names no scope is a method', () => {
  const dump = parseDump('old', `${HEADER}\n{"record":"compilation","method":"A.f"}\n{"record":"compiled","size":9}\n`);
  expect(dump).toMatchObject({ problem: null, compilations: [{ scope: 'method', outline: [], exitCounts: null }] });
});

test('a dump that was cut short is read as far as it goes', () => {
  const dump = parseDump('cut', `${HEADER}\n{"record":"compilation","method":"A.f"}\n{"record":"pass","na`);
  expect(dump.compilations).toMatchObject([{ method: 'A.f', outcome: 'unfinished' }]);
  expect(dump.problem).toContain('Line 3');
});

test('another format, or another version of it, is refused', () => {
  expect(() => parseDump('notes', 'hello')).toThrow('notes is not a dump');
  expect(() => parseDump('newer', HEADER.replace('1', '2'))).toThrow('version 2');
});

test('numbering nodes afresh is no change', () => {
  const before = [
    {
      nodes: [
        { id: 7, text: 'v0 = Add.Int v5 #1' },
        { id: 8, text: 'v1 = Mul.Int v0 #2' },
      ],
    },
  ];
  const after = [
    {
      nodes: [
        { id: 0, text: 'v3 = Add.Int v2 #1' },
        { id: 1, text: 'v4 = Shl.Int v3 #1' },
      ],
    },
  ];
  const { added, removed } = changesBetween(before, after);
  expect([[...added], [...removed]]).toEqual([[after[0].nodes[1]], [before[0].nodes[1]]]);
});
