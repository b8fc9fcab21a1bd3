// Methods of the JDK that a function of the VM replaces.

import { stackKind } from '../system/kind';
import type { JavaClass } from './java-class';
import type { JavaMethod } from './java-method';
import { bootLoader } from './loader';

class Substitution {
  isAttached: boolean = false;

  constructor(
    readonly name: string,
    readonly descriptor: string | null,
    readonly substitute: JavaMethod,
  ) {}
}

const substitutions: Map<string, Substitution[]> = new Map<string, Substitution[]>();

/**
 * The target is as in `java/lang/System.arraycopy`, with or without a descriptor after it.
 * @hostedOnly
 */
export function registerSubstitute(target: string, substitute: JavaMethod): void {
  const parts = /^([^.]+)\.([^(]+)(\(.*)?$/.exec(target);
  if (parts === null) throw new Error(`${substitute.qualifiedName}: "${target}" does not name a method`);
  const className = parts[1];
  const substitution = new Substitution(parts[2], parts[3] ?? null, substitute);
  substitutions.set(className, [...(substitutions.get(className) ?? []), substitution]);
  const loaded = bootLoader.findLoaded(className);
  if (loaded !== null) attach(loaded, substitution);
}

/**
 * The targets whose classes are loaded and have no such method.
 * @hostedOnly
 */
export function unmatchedSubstitutes(): string[] {
  return [...substitutions]
    .filter(([className]) => bootLoader.findLoaded(className) !== null)
    .flatMap(([className, all]) =>
      all.filter((each) => !each.isAttached).map((each) => `${className}.${each.name}${each.descriptor ?? ''}`),
    );
}

export function attachSubstitutes(bootClass: JavaClass): void {
  const wanted = substitutions.get(bootClass.name);
  if (wanted === undefined) return;
  for (const substitution of wanted) attach(bootClass, substitution);
}

/** With no descriptor to choose among overloads, the kinds of the substitute's own arguments do. */
function attach(bootClass: JavaClass, substitution: Substitution): void {
  const { descriptor, substitute } = substitution;
  const overloads = bootClass.methods.filter((method) => method.isNamed(substitution.name));
  for (const method of overloads) {
    const matches =
      descriptor === null
        ? overloads.length === 1 || haveSameKinds(method, substitute)
        : method.descriptor === descriptor;
    if (!matches) continue;
    method.substitute = substitute;
    if (substitute.substituted === null) substitute.substituted = method;
    substitution.isAttached = true;
  }
}

function haveSameKinds(first: JavaMethod, second: JavaMethod): boolean {
  if (first.argumentKinds.length !== second.argumentKinds.length) return false;
  for (let i = 0; i < first.argumentKinds.length; i++) {
    if (stackKind(first.argumentKinds[i]) !== stackKind(second.argumentKinds[i])) return false;
  }
  return true;
}
