import { JavaClassFileReader, JavaClassFileWriter } from 'java-class-tools';
import { beforeAll, describe, expect, it } from 'vitest';
import { bindAliases } from '../../../vm/classes/aliases';
import { selectInterface } from '../../../vm/classes/dispatch';
import { fieldCellAt } from '../../../vm/classes/link-cells';
import { VmLoader } from '../../../vm/classes/loader';
import { loadBootClass, loadClass } from '../../../vm/classes/loading';
import { Kind } from '../../../vm/system/kind';
import { compileJava, setUpClassLoading } from './support';

const source = `
  abstract class View { int coder; Object note; }
  abstract class BadView { long hash; int absent; }
  interface Visitor { void visit(); }
  class Base { int limit; }
  class User extends Base implements Visitor { public void visit() {} static int read(View view) { return view.coder; } }`;

/** Adds directives to members by name, and to the class under the empty name. */
function withDirectives(bytes: Uint8Array, directives: Record<string, string[]>): Uint8Array {
  const file = new JavaClassFileReader().read(bytes);
  const addText = (text: string): number => {
    file.constant_pool[file.constant_pool_count] = { tag: 1, length: text.length, bytes: [...Buffer.from(text)] };
    return file.constant_pool_count++;
  };
  for (const [name, texts] of Object.entries(directives)) {
    const members = [...file.fields, ...file.methods];
    const owner = members.find((each) => `${Buffer.from(file.constant_pool[each.name_index].bytes)}` === name) ?? file;
    const info = [texts.length, ...texts.map(addText)].flatMap((index) => [index >> 8, index & 0xff]);
    owner.attributes.push({ attribute_name_index: addText('OuroDirectives'), attribute_length: info.length, info });
    owner.attributes_count++;
  }
  return new Uint8Array(new JavaClassFileWriter().write(file).buffer);
}

let compiled: Map<string, Uint8Array>;
let loader: VmLoader;

beforeAll(() => {
  setUpClassLoading();
  compiled = compileJava({ 'User.java': source });
  const files = new Map(compiled);
  files.set('View', withDirectives(files.get('View')!, { '': ['alias java/lang/String'], note: ['injected'] }));
  files.set('Base', withDirectives(files.get('Base')!, { '': ['pinned'], limit: ['fold'] }));
  files.set('User', withDirectives(files.get('User')!, { read: ['inline', 'export JVM_Read raw'] }));
  loader = new VmLoader(files);
  bindAliases(loader);
});

describe("the VM's loader", () => {
  it('reads directives', () => {
    const user = loadClass(loader, 'User');
    const read = user.findMethodNamed('read')!;
    expect([read.forceInline, read.isVmCode, read.directive('export')]).toEqual([true, true, 'JVM_Read raw']);
    expect([user.isInitialised, user.hub.isPinned, user.superclass!.fields[0].isConstant]).toEqual([true, true, true]);
  });

  it('fills interface tables at once', () => {
    const user = loadClass(loader, 'User');
    expect(selectInterface(user.hub, loadClass(loader, 'Visitor').methods[0])).toBe(user.findMethodNamed('visit'));
  });

  it("resolves a field of an alias to the JDK's own", () => {
    const field = fieldCellAt(loadClass(loader, 'User').findMethodNamed('read')!, 1).resolve();
    expect([field.qualifiedName, field.kind]).toEqual(['java/lang/String.coder', Kind.Byte]);
    expect(loadBootClass('java/lang/String').findFieldNamed('note')?.isInjected).toBe(true);
  });

  it('names every field of an alias that does not fit', () => {
    const view = withDirectives(compiled.get('BadView')!, { '': ['alias java/lang/String'] });
    expect(() => bindAliases(new VmLoader(new Map([['BadView', view]])))).toThrow(
      'BadView.hash is an instance long, but java/lang/String.hash is an instance int\n' +
        'BadView.absent: java/lang/String has no field of that name',
    );
  });
});
