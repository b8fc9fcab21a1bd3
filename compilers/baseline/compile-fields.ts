// The bytecodes that read and write fields.
//
// Most name a field that the method's own class declares. Linking those can neither load a class nor fail, so the
// code holds the offset, and needs no link cell and no slow path. A store must be in an initialiser for that, as the
// first run of any other is what tells the optimiser that the field changes.

import { Opcode } from '../../vm/classfile/opcodes';
import { slotCount } from '../../vm/system/kind';
import type { int, Reference } from '../../vm/system/types';
import { fieldCellAt, type JavaField, type JavaMethod } from '../interface/vm';
import type { Compilation } from './compilation';
import { fieldKindAt, slotsPoppedByAccess } from './frame-state';
import { Source } from './snippets';
import { fieldStencil, Helper, helperStencil, knownFieldStencil } from './stencils';

/** Bounds the cost of each access. */
const MOST_FIELDS_TO_SEARCH: int = 128;

export function compileFieldAccess(compilation: Compilation): void {
  const { method, reader } = compilation;
  const opcode = reader.opcode;
  const field = ownField(method, reader.constantIndex);
  const isKnown = field !== null && needsNoLinking(method, opcode, field);
  const kind = isKnown ? field.kind : fieldKindAt(method, reader);
  if (isKnown) {
    accessKnownField(compilation, field, opcode === Opcode.Putfield || opcode === Opcode.Putstatic);
  } else {
    const stencil = fieldStencil(opcode, kind);
    const cell = fieldCellAt(method, reader.bci);
    compilation.beginPopping(stencil, slotsPoppedByAccess(opcode, kind)).passPinned(cell).finish();
  }
  compilation.state.accessField(opcode, kind);
}

/** It compares indices, so it misses a field whose name the constant pool has twice. That one gets a cell. */
function ownField(method: JavaMethod, index: int): JavaField | null {
  const { holder, constantPool } = method;
  if (!holder.namesItselfAt(constantPool.memberClassIndex(index))) return null;
  if (holder.fields.length > MOST_FIELDS_TO_SEARCH) return null;
  return holder.fieldDeclaredAs(constantPool.memberNameIndex(index), constantPool.memberDescriptorIndex(index));
}

/** A static method runs only once its class is initialised, or in the thread that is initialising it. */
function needsNoLinking(method: JavaMethod, opcode: Opcode, field: JavaField): boolean {
  switch (opcode) {
    case Opcode.Getfield:
      return !field.isStatic;
    case Opcode.Getstatic:
      return field.isStatic && method.isStatic;
    case Opcode.Putfield:
      return !field.isStatic && !field.isVolatile && method.isConstructor;
    default:
      return field.isStatic && !field.isVolatile && method.isClassInitialiser;
  }
}

function accessKnownField(compilation: Compilation, field: JavaField, isStore: boolean): void {
  const valueSlots = isStore ? slotCount(field.kind) : 0;
  const stencil = knownFieldStencil(isStore, field.kind);
  if (!field.isStatic) {
    checkNotNull(compilation, compilation.state.depth - 1 - valueSlots);
    compilation.beginPopping(stencil, 1 + valueSlots);
  } else if (isStore) {
    compilation.beginWithPinned(stencil, field.holder.statics as Reference);
  } else {
    compilation.begin(stencil).passPinned(field.holder.statics as Reference);
  }
  compilation.passOffset(field.offset).finish();
}

function checkNotNull(compilation: Compilation, entry: int): void {
  const { stack, layout } = compilation;
  const isFirstLocal = stack.sources[entry] === Source.Slot && stack.values[entry] === layout.localSlot(0);
  if (isFirstLocal && compilation.flow.keepsReceiver) return;
  compilation.begin(helperStencil(Helper.CheckNotNull)).passEntry(entry).copy();
}
