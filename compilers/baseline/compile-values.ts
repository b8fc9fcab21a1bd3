// The bytecodes that move, compute or create values.

import { Opcode, OpcodeFlag, type OpcodeInfo } from '../../vm/classfile/opcodes';
import { Kind, slotCount } from '../../vm/system/kind';
import { doubleToBits, floatToBits, intToDouble, intToFloat, longToInt, shiftLongRight } from '../../vm/system/numbers';
import type { int, long } from '../../vm/system/types';
import { arrayClassOf, classCellAt, constantCellAt, constantKind, ConstantTag, primitiveClass } from '../interface/vm';
import { slotOffset } from '../x64/calling-convention';
import type { Compilation } from './compilation';
import { lockingStencil } from './compile-control';
import { Source } from './emitter';
import { isShuffle, shuffleOf } from './frame-state';
import { Helper, helperStencil, stencilFor } from './stencils';

/** A third of all instructions. It emits nothing. @inline */
export function compileLoad(compilation: Compilation, info: OpcodeInfo): void {
  const { reader, state } = compilation;
  compilation.stack.set(state.depth, Source.Slot, compilation.layout.localSlot(reader.localIndex));
  state.push(info.pushedKind);
}

/** Any other instruction that does not call, jump or use a field. */
export function compileValueInstruction(compilation: Compilation): void {
  const reader = compilation.reader;
  const opcode = reader.opcode;
  const info = reader.info;
  const depth = compilation.state.depth;
  if (info.has(OpcodeFlag.StoresLocal)) {
    storeLocal(compilation, reader.localIndex, info.poppedSlots);
  } else if (opcode >= Opcode.AconstNull && opcode <= Opcode.Sipush) {
    pushImmediate(compilation, info.pushedKind, reader.immediate);
  } else if (isShuffle(opcode)) {
    compilation.stack.shuffle(depth - info.poppedSlots, depth, shuffleOf(opcode));
  } else {
    compileOther(compilation, opcode);
  }
}

function compileOther(compilation: Compilation, opcode: Opcode): void {
  const reader = compilation.reader;
  const depth = compilation.state.depth;
  switch (opcode) {
    case Opcode.Nop:
    case Opcode.Pop:
    case Opcode.Pop2:
      compilation.stack.drop(depth - reader.info.poppedSlots, depth);
      break;
    case Opcode.Iinc:
      compilation.stack.flushCopiesOf(reader.localIndex, 1, depth);
      compilation.emitter.incrementSlot(compilation.layout.localSlot(reader.localIndex), reader.increment);
      break;
    case Opcode.Ldc:
    case Opcode.LdcW:
    case Opcode.Ldc2W:
      loadConstant(compilation, reader.constantIndex);
      break;
    case Opcode.New:
    case Opcode.Anewarray:
      beginOwnStencil(compilation).passPinned(classCellAt(compilation.method, reader.bci)).finish();
      break;
    case Opcode.Newarray:
      beginOwnStencil(compilation)
        .passPinned(arrayClassOf(primitiveClass(reader.arrayKind)).hub)
        .finish();
      break;
    case Opcode.Multianewarray:
      newMultidimensionalArray(compilation, reader.dimensions);
      break;
    case Opcode.Checkcast:
    case Opcode.Instanceof:
    case Opcode.Aastore:
      beginOwnStencil(compilation).passReceiverCounters().finish();
      break;
    case Opcode.Monitorenter:
    case Opcode.Monitorexit:
      compilation.begin(lockingStencil(compilation.method, reader.opcode), 1).finish();
      break;
    default:
      beginOwnStencil(compilation).finish();
  }
}

function beginOwnStencil(compilation: Compilation): Compilation {
  const reader = compilation.reader;
  return compilation.begin(stencilFor(reader.opcode), reader.info.pops.length);
}

function storeLocal(compilation: Compilation, local: int, size: int): void {
  const stack = compilation.stack;
  const entry = compilation.state.depth - size;
  stack.flushCopiesOf(local, size, entry);
  stack.storeTo(compilation.layout.localSlot(local), entry);
  stack.drop(entry, entry + size);
}

function pushImmediate(compilation: Compilation, kind: Kind, value: int): void {
  if (kind === Kind.Double) pushWideBits(compilation, doubleToBits(intToDouble(value)));
  else pushBits(compilation, kind === Kind.Float ? floatToBits(intToFloat(value)) : value);
}

function pushBits(compilation: Compilation, bits: int): void {
  compilation.stack.set(compilation.state.depth, Source.Constant, bits);
}

function pushWideBits(compilation: Compilation, bits: long): void {
  const low = longToInt(bits);
  const high = longToInt(shiftLongRight(bits, 32));
  if (high === low >> 31) {
    pushBits(compilation, low);
    return;
  }
  compilation.stack.freeRegister();
  compilation.emitter.loadWideResult(low, high);
  compilation.pushResult(compilation.state.depth, Kind.Long);
}

function loadConstant(compilation: Compilation, index: int): void {
  const pool = compilation.method.constantPool;
  const kind = constantKind(pool, index);
  if (kind === Kind.Reference || pool.tag(index) === ConstantTag.Dynamic) {
    const stencil = kind === Kind.Reference ? stencilFor(Opcode.Ldc) : helperStencil(Helper.PrimitiveConstant);
    compilation.begin(stencil, 0).passPinned(constantCellAt(compilation.method, compilation.reader.bci)).finish();
  } else if (slotCount(kind) === 2) {
    pushWideBits(compilation, pool.longAt(index));
  } else {
    pushBits(compilation, pool.intAt(index));
  }
}

/** There may be more lengths than registers, so the template reads them from the frame. */
function newMultidimensionalArray(compilation: Compilation, dimensions: int): void {
  const depth = compilation.state.depth;
  const base = depth - dimensions;
  compilation.stack.flush(base, depth);
  compilation
    .begin(stencilFor(Opcode.Multianewarray), 0)
    .passPinned(classCellAt(compilation.method, compilation.reader.bci))
    .passInt(dimensions)
    .passInt(slotOffset(compilation.layout.stackSlot(base)))
    .copy();
  compilation.pushResult(base, Kind.Reference);
}
