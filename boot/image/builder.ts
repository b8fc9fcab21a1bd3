// From the VM's class files to libjvm.so. This runs in one process with the VM's modules: their class loader loads the
// VM, their optimiser compiles it, and the objects that they are left holding become the image's heap.

import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { installBroker } from '../../compilers/broker/broker';
import type { MachineCode } from '../../compilers/interface/machine-code';
import { prepareLowering, verifyIr } from '../../compilers/optimizer/optimizer';
import { verifyAllocation } from '../../compilers/x64/code-generator';
import { IMAGE_START } from '../../schemes/heap/immovable-objects';
import { layout } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import { bootClassPath } from '../../vm/classes/boot-class-path';
import { bootLoader } from '../../vm/classes/loader';
import { writePatchedCode } from '../../vm/runtime/code-patches';
import { entryPoints, registerEntryPoint, registerUnimplementedExport } from '../../vm/runtime/entry-points';
import { stubAddresses } from '../../vm/runtime/stubs';
import { attachMemory } from '../../vm/system/attached-memory';
import { alignUp } from '../../vm/system/numbers';
import type { Address } from '../../vm/system/types';
import { importedSymbols } from '../elf/imported-symbols';
import { CODE_START, PAGE_SIZE, writeSharedLibrary } from '../elf/shared-library';
import type { Jdk } from '../home/jdk';
import { checkNoAllocation } from './check-directives';
import { CodeLayout } from './code-layout';
import { compileVm } from './compile-vm';
import { DESCRIPTOR_HEADER_ADDRESS, describeClass, descriptorHeader, type Descriptor } from './descriptor';
import { HostedWorld } from './hosted-world';
import { ImageMemory } from './image-memory';
import { ObjectCopier } from './object-copier';
import { step } from './progress';
import { placeSavedObjects } from './saved-objects';
import { SCHEME_KINDS, type SchemeChoice } from './scheme-names';

export interface BuildOrder {
  readonly schemes: SchemeChoice;
  readonly jdk: Jdk;
  /** The fingerprint of the sources. */
  readonly sources: string;
  /** Where to read the translated VM, and where to write the result. */
  readonly classFiles: string;
  readonly library: string;
}

/** Before glibc 2.34, threads and dynamic loading were in libraries of their own. */
const SYSTEM_LIBRARIES = ['libc.so.6', 'libpthread.so.0', 'libdl.so.2'];
const VM_SYMBOL = /^(JVM_|jio_)/;

export async function buildLibrary(order: BuildOrder): Promise<void> {
  const classFiles = deserialize(readFileSync(order.classFiles)) as Map<string, Uint8Array>;
  const world = await step(
    `Loading ${classFiles.size} classes`,
    () => new HostedWorld(classFiles, order.schemes, order.jdk),
  );
  if (order.schemes.checked) verifyIr.value = verifyAllocation.value = true;
  installBroker();
  registerEntryPoints(world, order.jdk);
  const compiled = await step('Compiling the VM with its own optimiser', () => {
    prepareLowering();
    return compileVm(world.methods);
  });
  checkNoAllocation(compiled);
  await step(`Writing ${compiled.length} methods and their heap`, () =>
    writeByPages(order.library, link(world, compiled, order)),
  );
}

/** The JDK's libraries bind all their imports when they load, so each must exist even if it only throws. */
function registerEntryPoints(world: HostedWorld, jdk: Jdk): void {
  for (const method of world.methods) {
    for (const { name, argument } of method.directives) {
      if (name === 'export' || name === 'entry') registerEntryPoint(method, name, argument);
    }
  }
  const folder = join(jdk.home, 'lib');
  const libraries = readdirSync(folder)
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith('.so') && existsSync(path));
  const missing = new Set(libraries.flatMap(importedSymbols).filter((name) => VM_SYMBOL.test(name)));
  for (const { name } of entryPoints) missing.delete(name);
  for (const name of [...missing].sort()) registerUnimplementedExport(name);
}

function link(world: HostedWorld, compiled: readonly MachineCode[], order: BuildOrder): Uint8Array {
  const memory = new ImageMemory(IMAGE_START);
  const code = new CodeLayout(IMAGE_START, memory, world, compiled);
  for (const bootClass of bootLoader.definedClasses) {
    for (const method of bootClass.methods) method.entry = stubAddresses.linkTrampoline;
  }
  bootClassPath.close();

  const heapAddress = alignUp(code.top, PAGE_SIZE);
  const copier = new ObjectCopier(memory, world.objects, heapAddress);
  attachMemory(copier);
  placeSavedObjects(world, copier, buildIdOf(order, compiled));
  for (const each of compiled) writePatchedCode(each, each.method.entry, each.method.entry);
  copier.copyAll();
  const descriptor = Buffer.from(JSON.stringify(describeImage(world, order, copier, heapAddress)));
  memory.write(copier.top, descriptor);
  memory.write(DESCRIPTOR_HEADER_ADDRESS, descriptorHeader(copier.top, descriptor.length));

  return writeSharedLibrary({
    name: 'libjvm.so',
    version: 'SUNWprivate_1.1',
    needs: SYSTEM_LIBRARIES,
    base: IMAGE_START,
    imports: code.imports,
    exports: entryPoints.filter((entry) => entry.isExported).map(({ name, address }) => ({ name, address, size: 0 })),
    functions: code.symbols,
    initialiser: code.initialiser,
    code: memory.slice(IMAGE_START + CODE_START, code.top),
    heapAddress,
    heap: memory.slice(heapAddress, copier.top + descriptor.length),
  });
}

/** So that a start maps less of the file: see the function of this name in vm/saved/state-file.ts. */
function writeByPages(path: string, bytes: Uint8Array): void {
  const file = openSync(path, 'w');
  for (let page = 0; page < bytes.length; page += PAGE_SIZE)
    writeFileSync(file, bytes.subarray(page, page + PAGE_SIZE));
  closeSync(file);
}

/** The same sources, schemes and JDK give the same image. The code stands for any schemes from outside. */
function buildIdOf({ sources, schemes, jdk }: BuildOrder, compiled: readonly MachineCode[]): string {
  const hash = createHash('sha1').update(JSON.stringify([sources, schemes, jdk.version]));
  for (const { bytes } of compiled) hash.update(bytes);
  return hash.digest('hex');
}

function describeImage(world: HostedWorld, order: BuildOrder, copier: ObjectCopier, heapStart: Address): Descriptor {
  return {
    sources: order.sources,
    schemes: Object.fromEntries(SCHEME_KINDS.map((kind) => [kind, order.schemes[kind]])),
    layoutClass: world.objects.hubOf(layout).javaClass.name,
    referenceClass: world.objects.hubOf(references).javaClass.name,
    heapStart,
    heapEnd: copier.top,
    classes: world.classes.map((vmClass) => describeClass(vmClass, (object) => copier.addressOf(object))),
  };
}
