// What a class must satisfy with respect to its superclass and interfaces (JVMS 5.3.5).

import { toExternalName } from '../classfile/descriptors';
import { describeLocation, describeLocations, moduleOf } from '../jdk/modules';
import { canAccessClass, listsClass, moduleObstacle } from './access';
import { illegalAccess, incompatibleChange } from './failures';
import type { JavaClass } from './java-class';
import type { JavaMethod } from './java-method';
import { canOverride, takesPartInDispatch } from './method-tables';

export function checkSupertypes(javaClass: JavaClass): void {
  if (javaClass.superclass !== null) checkSuperclass(javaClass, javaClass.superclass);
  for (const implemented of javaClass.interfaces) checkInterface(javaClass, implemented);
  if (javaClass.isInterface) return;
  for (const method of javaClass.methods) if (takesPartInDispatch(method)) checkOverridesNothingFinal(method);
}

function checkSuperclass(javaClass: JavaClass, superclass: JavaClass): void {
  if (superclass.isInterface) refuse(javaClass, `has interface ${superclass.externalName} as super class`);
  if (superclass.isFinal) refuse(javaClass, `cannot inherit from final class ${superclass.externalName}`);
  if (!permits(superclass, javaClass)) refuse(javaClass, `cannot inherit from sealed class ${superclass.externalName}`);
  checkAccess(javaClass, superclass, superclass.isAbstract ? 'abstract superclass' : 'superclass');
}

/** This is checked as soon as each is loaded, and before the next supertype is. */
export function checkIsInterface(className: string, implemented: JavaClass): void {
  if (implemented.isInterface) return;
  const reason = `because it is not an interface (${describeLocation(implemented)})`;
  incompatibleChange(
    `class ${toExternalName(className)} can not implement ${implemented.externalName}, ${reason}`,
  ).raise();
}

function checkInterface(javaClass: JavaClass, implemented: JavaClass): void {
  if (!permits(implemented, javaClass)) {
    const verb = javaClass.isInterface ? 'extend' : 'implement';
    refuse(javaClass, `cannot ${verb} sealed interface ${implemented.externalName}`);
  }
  checkAccess(javaClass, implemented, 'superinterface');
}

function permits(supertype: JavaClass, javaClass: JavaClass): boolean {
  const permitted = supertype.attributes.permittedSubclasses();
  if (permitted === null) return true;
  const isInSameModule = javaClass.loader === supertype.loader && moduleOf(javaClass) === moduleOf(supertype);
  const isNear = javaClass.isPublic ? isInSameModule : javaClass.isInSamePackageAs(supertype);
  return isNear && listsClass(supertype, permitted, javaClass);
}

function checkAccess(javaClass: JavaClass, supertype: JavaClass, role: string): void {
  if (canAccessClass(javaClass, supertype)) return;
  const obstacle = moduleObstacle(javaClass, supertype);
  if (obstacle !== null) {
    illegalAccess(
      `${supertype.isInterface ? 'superinterface' : 'superclass'} access check failed: ${obstacle}`,
    ).raise();
  }
  const locations = describeLocations(javaClass, supertype);
  illegalAccess(
    `class ${javaClass.externalName} cannot access its ${role} ${supertype.externalName} (${locations})`,
  ).raise();
}

function checkOverridesNothingFinal(method: JavaMethod): void {
  for (let above = method.holder.superclass; above !== null; above = above.superclass) {
    for (const inherited of above.methods) {
      if (inherited.nameHash !== method.nameHash || !inherited.isFinal || !takesPartInDispatch(inherited)) continue;
      if (inherited.matches(method.name, method.descriptor) && canOverride(method, inherited)) {
        refuse(method.holder, `overrides final method ${above.externalName}.${method.name}${method.descriptor}`);
      }
    }
  }
}

function refuse(javaClass: JavaClass, problem: string): never {
  return incompatibleChange(`class ${javaClass.externalName} ${problem}`).raise();
}
