// What each bytecode adds to the graph. Constants, variables, the stack and arithmetic are here.

import { Opcode, OpcodeFlag } from '../../../vm/classfile/opcodes';
import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { intToFloat } from '../../../vm/system/numbers';
import { Bailout } from '../../interface/request';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { parseArrayLength, parseArrayLoad, parseArrayStore, parseNewArray, parseNewMultiArray } from './arrays';
import { parseBranch, parseReturn, parseSwitch } from './branches';
import { checkDivisor } from './checks';
import { parseThrow } from './exceptions';
import { parseInvoke } from './invocations';
import type { MethodParser } from './method-parser';
import { parseConstant, parseFieldAccess, parseMonitor, parseNew } from './objects';
import type { Scope } from './scope';
import { parseCast, parseInstanceOf } from './type-tests';

export function parseInstruction(parser: MethodParser): void {
  const scope = parser.scope;
  const reader = scope.reader;
  const info = reader.info;
  const opcode = reader.opcode;
  const frame = scope.frame;
  if (info.has(OpcodeFlag.LoadsLocal)) frame.push(frame.values[reader.localIndex]!);
  else if (info.has(OpcodeFlag.StoresLocal)) frame.values[reader.localIndex] = frame.pop(info.pops[0]);
  else if (info.has(OpcodeFlag.AccessesField)) parseFieldAccess(scope);
  else if (info.has(OpcodeFlag.Invokes)) parseInvoke(scope);
  else if (info.has(OpcodeFlag.Branches)) parseBranch(parser);
  else if (info.has(OpcodeFlag.Returns)) parseReturn(scope);
  else if (info.has(OpcodeFlag.Switches)) parseSwitch(parser);
  else if (opcode >= Opcode.AconstNull && opcode <= Opcode.Sipush) frame.push(literal(scope));
  else if (opcode >= Opcode.Iaload && opcode <= Opcode.Saload) parseArrayLoad(scope);
  else if (opcode >= Opcode.Iastore && opcode <= Opcode.Sastore) parseArrayStore(scope);
  else if (opcode >= Opcode.Pop && opcode <= Opcode.Swap) parseStackOperation(scope);
  else if (opcode >= Opcode.Iadd && opcode <= Opcode.Lxor) frame.push(arithmetic(scope));
  else if (opcode >= Opcode.I2l && opcode <= Opcode.Dcmpg) frame.push(conversionOrComparison(scope));
  else parseOther(scope);
}

function parseOther(scope: Scope): void {
  const reader = scope.reader;
  switch (reader.opcode) {
    case Opcode.Nop:
      break;
    case Opcode.Ldc:
    case Opcode.LdcW:
    case Opcode.Ldc2W:
      parseConstant(scope);
      break;
    case Opcode.Iinc: {
      const values = scope.frame.values;
      values[reader.localIndex] = scope.builder.withConstant(Op.Add, values[reader.localIndex]!, reader.increment);
      break;
    }
    case Opcode.New:
      parseNew(scope);
      break;
    case Opcode.Newarray:
    case Opcode.Anewarray:
      parseNewArray(scope);
      break;
    case Opcode.Multianewarray:
      parseNewMultiArray(scope);
      break;
    case Opcode.Arraylength:
      parseArrayLength(scope);
      break;
    case Opcode.Athrow:
      parseThrow(scope);
      break;
    case Opcode.Checkcast:
      parseCast(scope);
      break;
    case Opcode.Instanceof:
      parseInstanceOf(scope);
      break;
    case Opcode.Monitorenter:
    case Opcode.Monitorexit:
      parseMonitor(scope);
      break;
    default:
      throw new Bailout(`${reader.info.name} is not compiled`);
  }
}

function literal(scope: Scope): Node {
  const constants = scope.builder.constants;
  const kind = scope.reader.info.pushes[0];
  const value = scope.reader.immediate;
  if (kind === Kind.Reference) return constants.reference(null);
  if (kind === Kind.Float) return constants.float(intToFloat(value));
  return kind === Kind.Double ? constants.double(value) : constants.small(kind, value);
}

function parseStackOperation(scope: Scope): void {
  const opcode = scope.reader.opcode;
  if (opcode === Opcode.Swap) scope.frame.swap();
  else if (opcode >= Opcode.Dup2) scope.frame.duplicate(2, opcode - Opcode.Dup2);
  else if (opcode >= Opcode.Dup) scope.frame.duplicate(1, opcode - Opcode.Dup);
  else scope.frame.top -= scope.reader.info.poppedSlots;
}

/** In the order of the opcodes, of which each has four from `iadd`, and two from `ishl`. */
const OPS_OF_EVERY_KIND: Op[] = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Remainder, Op.Negate];
const OPS_OF_INTEGERS: Op[] = [Op.ShiftLeft, Op.ShiftRight, Op.ShiftRightUnsigned, Op.And, Op.Or, Op.Xor];

function arithmetic(scope: Scope): Node {
  const opcode = scope.reader.opcode;
  const info = scope.reader.info;
  const kind = info.pushes[0];
  const op =
    opcode < Opcode.Ishl
      ? OPS_OF_EVERY_KIND[(opcode - Opcode.Iadd) >> 2]
      : OPS_OF_INTEGERS[(opcode - Opcode.Ishl) >> 1];
  const operands = scope.frame.popAll(info.pops);
  if (op === Op.Remainder && isFloatingPoint(kind)) return scope.builder.emit(scope.newNodeHere(op, kind, operands));
  if (info.has(OpcodeFlag.Throws)) checkDivisor(scope, operands[1]);
  return scope.builder.withAux(op, kind, operands, 0);
}

function conversionOrComparison(scope: Scope): Node {
  const builder = scope.builder;
  const info = scope.reader.info;
  const operands = scope.frame.popAll(info.pops);
  switch (info.opcode) {
    case Opcode.I2b:
      return builder.narrow(Kind.Byte, operands[0]);
    case Opcode.I2c:
      return builder.narrow(Kind.Char, operands[0]);
    case Opcode.I2s:
      return builder.narrow(Kind.Short, operands[0]);
    case Opcode.Lcmp:
    case Opcode.Fcmpl:
    case Opcode.Dcmpl:
      return builder.withAux(Op.CompareThreeWay, Kind.Int, operands, -1);
    case Opcode.Fcmpg:
    case Opcode.Dcmpg:
      return builder.withAux(Op.CompareThreeWay, Kind.Int, operands, 1);
    default:
      return builder.withAux(Op.Convert, info.pushes[0], operands, 0);
  }
}
