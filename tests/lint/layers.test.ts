import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

test.each([
  ['vm/runtime/a.ts', '../../schemes/heap/heap', true],
  ['vm/runtime/a.ts', '../../schemes/heap/semispace', false],
  ['vm/runtime/a.ts', '../../compilers/optimizer/optimizer', false],
  ['vm/runtime/a.ts', 'node:fs', false],
  ['schemes/heap/a.ts', '../layout/layout', true],
  ['schemes/heap/a.ts', '../layout/ohm', false],
  ['compilers/baseline/a.ts', '../interface/vm', true],
  ['compilers/baseline/a.ts', '../../vm/classes/hub', false],
  ['boot/image/a.ts', '../../schemes/layout/ohm', true],
])('%s importing %s is allowed: %s', async (filePath, source, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`import '${source}';\n`, { filePath });
  expect(messages.map((message) => message.ruleId)).toEqual(isAllowed ? [] : ['ouro/layers']);
});
