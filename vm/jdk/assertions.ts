// Which classes have assertions enabled, from -ea, -da, -esa and -dsa.

import { toExternalName } from '../classfile/descriptors';
import { ensureInitialised } from '../classes/initialisation';
import { knownClass } from '../classes/known-classes';
import { arrayClassOf, primitiveClass } from '../classes/loading';
import { newArray, newInstance, writeByteElement } from '../runtime/operations';
import { Kind } from '../system/kind';
import type { Address, FixedArray, Reference } from '../system/types';
import type { JavaMirror, JavaString } from './aliases';
import { classOfMirror } from './mirrors';
import { toJavaStrings } from './strings';

const PACKAGE_SUFFIX = '...';

const directivesClass = knownClass('java/lang/AssertionStatusDirectives');

/** @alias java/lang/AssertionStatusDirectives */
export abstract class AssertionDirectives {
  classes!: FixedArray<JavaString>;
  classEnabled!: Reference;
  packages!: FixedArray<JavaString>;
  packageEnabled!: Reference;
  deflt!: boolean;
}

export class AssertionSettings {
  private userDefault: boolean = false;
  private systemDefault: boolean = false;
  /** Names have dots. The last option to mention one wins. */
  readonly classes: Map<string, boolean> = new Map<string, boolean>();
  readonly packages: Map<string, boolean> = new Map<string, boolean>();

  /** False if the option is not about assertions. */
  parse(option: string): boolean {
    const colon = option.indexOf(':');
    const name = colon < 0 ? option : option.slice(0, colon);
    const target = colon < 0 ? '' : option.slice(colon + 1);
    if (name === '-ea' || name === '-enableassertions') this.set(target, true);
    else if (name === '-da' || name === '-disableassertions') this.set(target, false);
    else if (option === '-esa' || option === '-enablesystemassertions') this.systemDefault = true;
    else if (option === '-dsa' || option === '-disablesystemassertions') this.systemDefault = false;
    else return false;
    return true;
  }

  private set(target: string, isEnabled: boolean): void {
    if (target === '') this.userDefault = isEnabled;
    else if (!target.endsWith(PACKAGE_SUFFIX)) this.classes.set(target, isEnabled);
    else this.packages.set(target.slice(0, target.length - PACKAGE_SUFFIX.length), isEnabled);
  }

  defaultFor(isSystemClass: boolean): boolean {
    return isSystemClass ? this.systemDefault : this.userDefault;
  }

  /** The most specific setting decides. */
  areEnabledFor(className: string, isSystemClass: boolean): boolean {
    const forClass = this.classes.get(className);
    if (forClass !== undefined) return forClass;
    let name = className;
    do {
      name = name.slice(0, Math.max(name.lastIndexOf('.'), 0));
      const forPackage = this.packages.get(name);
      if (forPackage !== undefined) return forPackage;
    } while (name.includes('.'));
    return this.defaultFor(isSystemClass);
  }
}

export const assertionSettings: AssertionSettings = new AssertionSettings();

/** @substitute java/lang/Class.desiredAssertionStatus0 */
export function desiredAssertionStatus(mirror: JavaMirror): boolean {
  const javaClass = classOfMirror(mirror);
  if (javaClass.classFile === null) return false;
  return assertionSettings.areEnabledFor(toExternalName(javaClass.name), javaClass.loader.isBoot);
}

/** @export JVM_AssertionStatusDirectives */
export function assertionDirectives(environment: Address): AssertionDirectives {
  ensureInitialised(directivesClass.get());
  const directives = newInstance(directivesClass.get().hub) as AssertionDirectives;
  directives.classes = namesOf(assertionSettings.classes);
  directives.classEnabled = valuesOf(assertionSettings.classes);
  directives.packages = namesOf(assertionSettings.packages);
  directives.packageEnabled = valuesOf(assertionSettings.packages);
  directives.deflt = assertionSettings.defaultFor(false);
  return directives;
}

function namesOf(settings: Map<string, boolean>): FixedArray<JavaString> {
  return toJavaStrings([...settings.keys()]);
}

/** A `boolean[]`. */
function valuesOf(settings: Map<string, boolean>): Reference {
  const array = newArray(arrayClassOf(primitiveClass(Kind.Boolean)).hub, settings.size);
  let index = 0;
  for (const isEnabled of settings.values()) writeByteElement(array, index++, isEnabled ? 1 : 0);
  return array;
}
