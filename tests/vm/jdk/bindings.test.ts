import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { PROJECT_ROOT } from '../../../boot/image/sources';
import { loadBootClass } from '../../../vm/classes/loading';
import { setUpClassLoading } from '../classes/support';

beforeAll(setUpClassLoading);

const source = ['vm/jdk', 'vm/jni']
  .map((folder) => join(PROJECT_ROOT, folder))
  .flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)))
  .filter((path) => path.endsWith('.ts'))
  .map((path) => readFileSync(path, 'utf8'))
  .join('');

// A call is linked when it is first made, so a wrong name could otherwise go unseen for long.
it('calls only Java methods that the JDK has', () => {
  const calls = [...source.matchAll(/@alias (static|virtual|interface|new) ([^.\s]+)\.([^(]+)(\S+)/g)];
  const wrong = calls.filter(([, kind, className, name, descriptor]) => {
    return loadBootClass(className).findMethod(name, descriptor)?.isStatic !== (kind === 'static');
  });
  expect(calls.length).toBeGreaterThan(0);
  expect(wrong.map(([text]) => text)).toEqual([]);
});
