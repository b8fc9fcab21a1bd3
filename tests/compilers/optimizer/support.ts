// The optimiser up to lowering, which needs only the JDK's classes and stand-ins for the VM's functions.

import { CompilationMode, CompilationRequest, METHOD_ENTRY } from '../../../compilers/interface/request';
import { buildGraph } from '../../../compilers/optimizer/building/graph-builder';
import type { Graph } from '../../../compilers/optimizer/ir/graph';
import { verify } from '../../../compilers/optimizer/ir/verifier';
import { PASSES } from '../../../compilers/optimizer/passes';
import { cleanUp } from '../../../compilers/optimizer/passes/clean-up';
import { bindVmFunctions } from '../../../compilers/optimizer/vm-functions';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { VmLoader } from '../../../vm/classes/loader';
import { compileJava, setUpClassLoading } from '../../vm/classes/support';

const ROUTINES = `package ouro;
class Routines {
  static native void operation();
  static native Object newPinnedInstance(Object hub);
  static native Object newMultiArray(Object hub, int[] lengths);
  static native void ensureInitialised(Object javaClass);
  static native Object mirrorOf(Object javaClass);
  static native void throwException(Object thrown);
  static native void throwNullPointer();
  static native void throwIndexOutOfBounds(int index, int length);
  static native void throwClassCast(Object object, Object hub);
  static native void throwArrayStore(Object value);
  static native void throwNegativeArraySize(int length);
  static native void throwDivisionByZero();
  static native Object invokeBasicTarget(Object handle);
  static native Object memberTarget(Object member);
  static native Object virtualMemberTarget(Object receiver, Object member);
  static native Object interfaceMemberTarget(Object receiver, Object member);
}`;

/** Returns the class files of `sources`. */
export function setUpOptimiser(sources: Record<string, string> = {}): Map<string, Uint8Array> {
  setUpClassLoading();
  const files = compileJava({ ...sources, 'ouro/Routines.java': ROUTINES });
  const routines = new VmLoader(files).locate('ouro/Routines')!;
  bindVmFunctions((_, name) => routines.findMethodNamed(name) ?? routines.findMethodNamed('operation')!);
  return files;
}

/** Runs and verifies every pass but lowering. */
export function highLevelGraph(method: JavaMethod, entryBci = METHOD_ENTRY): Graph {
  const graph = buildGraph(new CompilationRequest(method, CompilationMode.Java, entryBci), false);
  cleanUp(graph);
  verify(graph, 'build', false);
  for (const pass of PASSES.filter(({ name }) => name !== 'lower')) {
    if (pass.run(graph)) pass.cleanUp(graph);
    verify(graph, pass.name, false);
  }
  return graph;
}
