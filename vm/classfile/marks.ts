// The annotations of the JDK, and the directives of the VM, that change how a field or a method is treated.

import type { int } from '../system/types';
import { ABSENT, findAttribute } from './attributes';
import { readU1, readU2 } from './bytes';
import type { ConstantPool } from './constant-pool';
import type { Directive } from './directives';

export enum Mark {
  None = 0,
  Hidden = 1,
  CallerSensitive = 2,
  ForceInline = 4,
  DontInline = 8,
  Stable = 16,
  CompiledLambdaForm = 32,
  Injected = 64,
  VmCode = 128,
  Fold = 256,
  Volatile = 512,
  Unchecked = 1024,
  Intrinsic = 2048,
  ReservedStackAccess = 4096,
}

function markOfAnnotation(descriptor: string): Mark {
  switch (descriptor) {
    case 'Ljdk/internal/vm/annotation/Hidden;':
      return Mark.Hidden;
    case 'Ljdk/internal/reflect/CallerSensitive;':
      return Mark.CallerSensitive;
    case 'Ljdk/internal/vm/annotation/ForceInline;':
      return Mark.ForceInline;
    case 'Ljdk/internal/vm/annotation/DontInline;':
      return Mark.DontInline;
    case 'Ljdk/internal/vm/annotation/Stable;':
      return Mark.Stable;
    case 'Ljdk/internal/vm/annotation/ReservedStackAccess;':
      return Mark.ReservedStackAccess;
    case 'Ljava/lang/invoke/LambdaForm$Compiled;':
      return Mark.CompiledLambdaForm;
    default:
      return Mark.None;
  }
}

function markOfDirective(name: string): Mark {
  switch (name) {
    case 'inline':
      return Mark.ForceInline;
    case 'neverInline':
      return Mark.DontInline;
    case 'fold':
      return Mark.Fold;
    case 'volatile':
      return Mark.Volatile;
    case 'unchecked':
      return Mark.Unchecked;
    case 'intrinsic':
      return Mark.Intrinsic;
    default:
      return Mark.None;
  }
}

export function marksOfDirectives(directives: readonly Directive[]): int {
  let marks: int = Mark.VmCode;
  for (const directive of directives) marks |= markOfDirective(directive.name);
  return marks;
}

/** Only for the JDK's own classes: nothing checks that annotations are well formed. */
export function marksOfAnnotations(pool: ConstantPool, attributeTable: int): int {
  const start = findAttribute(pool, attributeTable, 'RuntimeVisibleAnnotations');
  if (start === ABSENT) return Mark.None;
  let marks: int = Mark.None;
  let position = start + 2;
  for (let remaining = readU2(pool.bytes, start); remaining > 0; remaining--) {
    marks |= markOfAnnotation(pool.utf8(readU2(pool.bytes, position)));
    position = skipAnnotation(pool.bytes, position);
  }
  return marks;
}

enum ElementTag {
  Annotation = 0x40,
  Array = 0x5b,
  Enum = 0x65,
}

function skipAnnotation(bytes: Uint8Array, start: int): int {
  let position = start + 4;
  for (let pairs = readU2(bytes, start + 2); pairs > 0; pairs--) position = skipElement(bytes, position + 2);
  return position;
}

function skipElement(bytes: Uint8Array, start: int): int {
  const tag = readU1(bytes, start);
  if (tag === ElementTag.Annotation) return skipAnnotation(bytes, start + 1);
  if (tag === ElementTag.Enum) return start + 5;
  let position = start + 3;
  if (tag === ElementTag.Array) {
    for (let count = readU2(bytes, start + 1); count > 0; count--) position = skipElement(bytes, position);
  }
  return position;
}
