// An attribute means nothing in a class file of a version before the one that brought it in (JVMS table 4.7-B).

import type { int } from '../system/types';
import { Version } from './class-file';

export function isKnownInVersion(attribute: string, majorVersion: int): boolean {
  return majorVersion >= Version.Java17 || majorVersion >= firstVersionWith(attribute);
}

/** HotSpot reads MethodParameters in any version. */
function firstVersionWith(attribute: string): int {
  if (isAnnotationAttribute(attribute)) return Version.Java5;
  switch (attribute) {
    case 'AnnotationDefault':
    case 'EnclosingMethod':
    case 'LocalVariableTypeTable':
    case 'Signature':
      return Version.Java5;
    case 'StackMapTable':
      return Version.Java6;
    case 'BootstrapMethods':
      return Version.Java7;
    case 'NestHost':
    case 'NestMembers':
      return Version.Java11;
    case 'Record':
      return Version.Java16;
    case 'PermittedSubclasses':
      return Version.Java17;
    default:
      return Version.Java1;
  }
}

function isAnnotationAttribute(attribute: string): boolean {
  return attribute.startsWith('Runtime') && attribute.endsWith('Annotations');
}
