// The bytecodes that move, compute or create values.

import { Opcode, type OpcodeInfo } from '../../vm/classfile/opcodes';
import { Kind, slotCount } from '../../vm/system/kind';
import { doubleToBits, floatToBits, intToDouble, intToFloat, longToInt, shiftLongRight } from '../../vm/system/numbers';
import type { int, long } from '../../vm/system/types';
import { arrayClassOf, classCellAt, constantCellAt, constantKind, ConstantTag, primitiveClass } from '../interface/vm';
import { slotOffset } from '../x64/calling-convention';
import type { Compilation } from './compilation';
import { lockingStencil } from './compile-control';
import { shuffleOf } from './frame-state';
import { Source } from './snippets';
import { Helper, helperStencil, stencilFor } from './stencils';

/** A third of all instructions. It emits nothing. @inline */
export function compileLoad(compilation: Compilation, info: OpcodeInfo): void {
  const { reader, state } = compilation;
  compilation.stack.push(state.depth, Source.Slot, compilation.layout.localSlot(reader.localIndex));
  state.push(info.pushedKind);
}

export function compileStore(compilation: Compilation, info: OpcodeInfo): void {
  const { reader, state, stack } = compilation;
  const local = reader.localIndex;
  const entry = state.depth - info.poppedSlots;
  stack.flushCopiesOf(local, info.poppedSlots, entry);
  stack.storeTo(compilation.layout.localSlot(local), entry);
  stack.drop(entry);
  state.replace(info.poppedSlots, Kind.Void);
  state.storeLocal(local, info.pops[0]);
}

export function compileImmediate(compilation: Compilation, info: OpcodeInfo): void {
  const kind = info.pushedKind;
  const value = compilation.reader.immediate;
  if (kind === Kind.Double) pushWideBits(compilation, doubleToBits(intToDouble(value)));
  else pushBits(compilation, kind === Kind.Float ? floatToBits(intToFloat(value)) : value);
  compilation.state.push(kind);
}

export function compileShuffle(compilation: Compilation, info: OpcodeInfo): void {
  const state = compilation.state;
  const order = shuffleOf(info.opcode);
  compilation.stack.shuffle(state.depth - info.poppedSlots, state.depth, order);
  state.shuffle(info.poppedSlots, order);
}

/** Any other instruction that does not call, jump or use a field. It leaves the frame state to the caller. */
export function compileOther(compilation: Compilation, opcode: Opcode): void {
  const reader = compilation.reader;
  const depth = compilation.state.depth;
  switch (opcode) {
    case Opcode.Nop:
    case Opcode.Pop:
    case Opcode.Pop2:
      compilation.stack.drop(depth - reader.info.poppedSlots);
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
      compilation.beginPopping(lockingStencil(compilation.method, reader.opcode), 1).finish();
      break;
    default:
      beginOwnStencil(compilation).finish();
  }
}

function beginOwnStencil(compilation: Compilation): Compilation {
  const reader = compilation.reader;
  return compilation.beginPopping(stencilFor(reader.opcode), reader.info.poppedSlots);
}

function pushBits(compilation: Compilation, bits: int): void {
  compilation.stack.push(compilation.state.depth, bits === 0 ? Source.Zero : Source.Constant, bits);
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
    compilation.begin(stencil).passPinned(constantCellAt(compilation.method, compilation.reader.bci)).finish();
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
    .begin(stencilFor(Opcode.Multianewarray))
    .passPinned(classCellAt(compilation.method, compilation.reader.bci))
    .passInt(dimensions)
    .passInt(slotOffset(compilation.layout.stackSlot(base)))
    .copy();
  compilation.pushResult(base, Kind.Reference);
}
