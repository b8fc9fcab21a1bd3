import { expect, test } from 'vitest';
import { sourceFilesIn } from '../../../boot/translator/source-files';
import { translate } from '../../../boot/translator/translator';
import { runClasses } from './run-classes';

test('the whole VM translates, and HotSpot verifies every class', () => {
  const { classFiles } = translate(sourceFilesIn(['vm', 'schemes', 'compilers']));
  expect(classFiles.has('ouro/vm/classes/hub/Hub')).toBe(true);
  expect(runClasses(classFiles).verifyErrors).toBe('');
});
