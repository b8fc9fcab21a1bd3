// Runs in a hosted bundle, where the VM's own classes can be loaded. Prints a `HostedReport` as JSON.

import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { findJdk } from '../../../boot/home/jdk';
import { HostedWorld } from '../../../boot/image/hosted-world';
import { chooseSchemes } from '../../../boot/image/scheme-names';
import { MethodProfile } from '../../../compilers/interface/profile';
import { CompilationMode, CompilationRequest } from '../../../compilers/interface/request';
import { printGraph } from '../../../compilers/optimizer/ir/printer';
import { optimise, prepareLowering, verifyIr } from '../../../compilers/optimizer/optimizer';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { loadBootClass } from '../../../vm/classes/loading';

export interface HostedReport {
  readonly methodCount: number;
  readonly failures: string[];
  /** The final graphs of the methods named on the command line. */
  readonly graphs: Record<string, string>;
}

const JAVA_CLASSES = [
  'lang/Thread',
  'lang/StringBuffer',
  'lang/Math',
  'util/HashMap',
  'util/Hashtable',
  'util/TimSort',
];

function modeOf(method: JavaMethod): CompilationMode {
  if (!method.isVmCode) return CompilationMode.Java;
  return method.hasDirective('template') ? CompilationMode.Stencil : CompilationMode.Vm;
}

/** Such a function has no graph of its own: it is checked wherever it is inlined. */
function passesVectors(method: JavaMethod): boolean {
  return method.descriptor.includes('Louro/vm/system/vectors/Vector;');
}

function main([classFiles, ...wanted]: string[]): void {
  const world = new HostedWorld(deserialize(readFileSync(classFiles)), chooseSchemes({}), findJdk());
  verifyIr.value = true;
  prepareLowering();
  const javaMethods = JAVA_CLASSES.flatMap((name) => loadBootClass(`java/${name}`).methods);
  javaMethods.forEach((method, index) => {
    method.profile = Object.assign(new MethodProfile(method), { maySpeculate: index % 2 === 0 });
  });
  const methods = [...world.methods, ...javaMethods].filter((method) => method.hasCode && !passesVectors(method));
  const report: HostedReport = { methodCount: methods.length, failures: [], graphs: {} };
  for (const method of methods) {
    try {
      const graph = optimise(new CompilationRequest(method, modeOf(method)));
      if (wanted.includes(method.qualifiedName)) report.graphs[method.qualifiedName] = printGraph(graph);
    } catch (error) {
      report.failures.push(`${method.qualifiedName}: ${(error as Error).stack!.slice(0, 2000)}`);
    }
  }
  console.log(JSON.stringify(report));
}

setImmediate(() => main(process.argv.slice(2)));
