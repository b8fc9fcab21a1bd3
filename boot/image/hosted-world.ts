// The VM on Node, with its own classes loaded and bound to the JDK's: all that the optimiser needs to compile it.
// It works only inside a hosted bundle, where the variables of the VM's modules can be read.

import { packageOf } from '../../vm/classfile/descriptors';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installConstantReader } from '../../compilers/interface/constants';
import { bindVmFunctions } from '../../compilers/optimizer/vm-functions';
import { setMethodEntryOffset } from '../../compilers/interface/method-entry';
import { bindAliases } from '../../vm/classes/aliases';
import { bootClassPath } from '../../vm/classes/boot-class-path';
import type { JavaClass } from '../../vm/classes/java-class';
import type { JavaField } from '../../vm/classes/java-field';
import type { JavaMethod } from '../../vm/classes/java-method';
import { bindKnownClasses } from '../../vm/classes/known-classes';
import { VmLoader } from '../../vm/classes/loader';
import { loadBootClass, loadClass } from '../../vm/classes/loading';
import { registerSubstitute, unmatchedSubstitutes } from '../../vm/classes/substitutes';
import { JdkIdentity, setJdkIdentity } from '../../vm/jdk/java-home';
import { libraryPathOf, type Jdk } from '../home/jdk';
import { declaredClassName, moduleClassName } from '../translator/class-names';
import { UserError } from '../user-error';
import { HostedObjects } from './hosted-objects';
import type { SchemeChoice } from './scheme-names';
import { selectSchemes } from './schemes';

export class HostedWorld {
  readonly loader: VmLoader;
  readonly classes: readonly JavaClass[];
  readonly methods: readonly JavaMethod[];
  readonly objects: HostedObjects;

  constructor(classFiles: ReadonlyMap<string, Uint8Array>, schemes: SchemeChoice, jdk: Jdk) {
    selectSchemes(schemes);
    openJdk(jdk);
    this.loader = new VmLoader(classFiles);
    bindAliases(this.loader);
    this.classes = this.loader.loadAll();
    this.methods = this.classes.flatMap((vmClass) => vmClass.methods);
    bindKnownClasses(loadBootClass);
    this.bindSubstitutes();
    this.objects = new HostedObjects(this.loader);
    this.bindCompilers();
  }

  methodsTagged(directive: string): JavaMethod[] {
    return this.methods.filter((method) => method.hasDirective(directive));
  }

  /** `file` is relative to the project, like `vm/runtime/operations.ts`. */
  functionNamed(file: string, name: string): JavaMethod {
    const method = loadClass(this.loader, moduleClassName(file)).findMethodNamed(name);
    if (method === null) throw new Error(`${file} has no function ${name}`);
    return method;
  }

  /**
   * Loading each class now shows a misspelt target to whoever builds, not to whoever runs. Classes outside java.base
   * must stay out of the image, since a run may lack their module.
   */
  private bindSubstitutes(): void {
    for (const method of this.methods) {
      for (const { name, argument } of method.directives) {
        if (name !== 'substitute') continue;
        registerSubstitute(argument, method);
        const className = argument.slice(0, argument.indexOf('.'));
        if (bootClassPath.moduleOfPackage(packageOf(className)) === 'java.base') loadBootClass(className);
      }
    }
    const unmatched = unmatchedSubstitutes();
    if (unmatched.length > 0)
      throw new UserError(`\nThe JDK has no such methods to substitute: ${unmatched.join(', ')}`);
  }

  private bindCompilers(): void {
    const methodClass = loadClass(this.loader, declaredClassName('vm/classes/java-method.ts', 'JavaMethod'));
    setMethodEntryOffset((methodClass.findFieldNamed('entry') as JavaField).offset);
    installConstantReader(this.objects);
    bindVmFunctions((file, name) => this.functionNamed(file, name));
  }
}

function openJdk(jdk: Jdk): void {
  const { home } = jdk;
  const modules = readFileSync(join(home, 'lib/modules'));
  bootClassPath.useImage(modules);
  setJdkIdentity(new JdkIdentity(readFileSync(join(home, 'release'), 'utf8'), modules.length, libraryPathOf(jdk)));
}
