// Runs high-level graphs on JavaScript objects, so that what they compute can be compared with HotSpot.

import { Condition } from '../../../compilers/optimizer/ir/condition';
import type { Block, Graph } from '../../../compilers/optimizer/ir/graph';
import type { Node } from '../../../compilers/optimizer/ir/node';
import { Op } from '../../../compilers/optimizer/ir/op';
import type { Hub } from '../../../vm/classes/hub';
import type { JavaClass } from '../../../vm/classes/java-class';
import type { JavaField } from '../../../vm/classes/java-field';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { loadBootClass } from '../../../vm/classes/loading';
import { trySelect } from '../../../vm/classes/selection';
import { Kind, stackKind } from '../../../vm/system/kind';
import { bitsToDouble, bitsToFloat, doubleToInt, doubleToLong, longToFloat } from '../../../vm/system/numbers';

/** Ints and longs are bigints; floats and doubles are numbers. */
export type Value = bigint | number | object | null;

export class JavaObject {
  readonly fields = new Map<JavaField, Value>();
  locks = 0;

  constructor(
    readonly javaClass: JavaClass,
    readonly elements: Value[] = [],
  ) {}
}

export class Thrown extends Error {
  constructor(readonly exception: JavaObject) {
    super(exception.javaClass.name);
  }
}

export class Deoptimised extends Error {}

const IMPLICIT_EXCEPTIONS: Record<string, string> = {
  throwNullPointer: 'NullPointerException',
  throwIndexOutOfBounds: 'ArrayIndexOutOfBoundsException',
  throwClassCast: 'ClassCastException',
  throwArrayStore: 'ArrayStoreException',
  throwNegativeArraySize: 'NegativeArraySizeException',
  throwDivisionByZero: 'ArithmeticException',
};

function zeroOf(kind: Kind): Value {
  if (kind === Kind.Reference) return null;
  return kind === Kind.Float || kind === Kind.Double ? 0 : 0n;
}

function narrow(kind: Kind, value: Value): Value {
  if (kind >= Kind.Int) return value;
  return kind === Kind.Char
    ? BigInt.asUintN(16, value as bigint)
    : BigInt.asIntN(kind === Kind.Short ? 16 : 8, value as bigint);
}

function constantValue(node: Node): Value {
  if (node.kind === Kind.Reference) return node.object;
  if (node.kind === Kind.Float) return bitsToFloat(node.aux);
  return node.kind === Kind.Double ? bitsToDouble(node.bits) : node.bits;
}

function holds(condition: Condition, left: Value, right: Value): boolean {
  if (condition <= Condition.NotEqual) return (left === right) === (condition === Condition.Equal);
  let [a, b] = [left, right] as (number | bigint)[];
  if (condition >= Condition.Below) {
    if (Number.isNaN(a) || Number.isNaN(b)) return true;
    if (typeof a === 'bigint') [a, b] = [BigInt.asUintN(64, a), BigInt.asUintN(64, b as bigint)];
  }
  return [a < b, a >= b, a > b, a <= b][(condition - Condition.Less) % 4];
}

function integerResult(op: Op, width: number, a: bigint, b: bigint): bigint {
  const count = b & BigInt(width - 1);
  const unsigned = BigInt.asUintN(width, a);
  const results: Partial<Record<Op, () => bigint>> = {
    [Op.Add]: () => a + b,
    [Op.Subtract]: () => a - b,
    [Op.Multiply]: () => a * b,
    [Op.Divide]: () => a / b,
    [Op.Remainder]: () => a % b,
    [Op.MultiplyHigh]: () => (a * b) >> 64n,
    [Op.Negate]: () => -a,
    [Op.And]: () => a & b,
    [Op.Or]: () => a | b,
    [Op.Xor]: () => a ^ b,
    [Op.ShiftLeft]: () => a << count,
    [Op.ShiftRight]: () => a >> count,
    [Op.ShiftRightUnsigned]: () => unsigned >> count,
    [Op.RotateLeft]: () => (unsigned << count) | (unsigned >> (BigInt(width) - count)),
  };
  return BigInt.asIntN(width, results[op]!());
}

function floatResult(op: Op, a: number, b: number): number {
  if (op === Op.Negate) return -a;
  return [a + b, a - b, a * b, a / b, a % b][op - Op.Add];
}

function convert(kind: Kind, value: number | bigint): Value {
  if (kind === Kind.Double) return Number(value);
  if (kind === Kind.Float) return typeof value === 'bigint' ? longToFloat(value) : Math.fround(value);
  if (typeof value === 'bigint') return BigInt.asIntN(kind === Kind.Int ? 32 : 64, value);
  return kind === Kind.Int ? BigInt(doubleToInt(value)) : doubleToLong(value);
}

export class Interpreter {
  private readonly statics = new Map<JavaField, Value>();
  /** Monitor entries less exits. */
  locksHeld = 0;

  constructor(private readonly graphOf: (method: JavaMethod) => Graph) {}

  run(graph: Graph, parameters: Value[]): Value {
    const values: Value[] = [];
    const get = (node: Node): Value => (node.isConstant ? constantValue(node) : values[node.id]);
    let caught: JavaObject | null = null;
    for (let block = graph.entry; ;) {
      let next = 0;
      for (const node of block.nodes) {
        try {
          if (node.op === Op.Parameter) values[node.id] = parameters[node.aux];
          else values[node.id] = node.op === Op.CaughtException ? caught : this.execute(node, node.inputs.map(get));
        } catch (error) {
          if (error instanceof Thrown && node.state !== null) throw new Deoptimised('an unexpected exception');
          if (!(error instanceof Thrown) || block.end.op !== Op.CallEdges || node !== block.nodes.at(-1)) throw error;
          [caught, next] = [error.exception, 1];
        }
      }
      const inputs = block.end.inputs.map(get);
      if (block.end.op === Op.Return) return inputs[0] ?? null;
      const successor = block.successors[block.end.op === Op.CallEdges ? next : chosenSuccessor(block, inputs)];
      const merged = successor.phis.map((phi) => get(phi.inputs[successor.predecessors.indexOf(block)]));
      successor.phis.forEach((phi, index) => (values[phi.id] = merged[index]));
      block = successor;
    }
  }

  private execute(node: Node, inputs: Value[]): Value {
    const [a, b] = inputs;
    if (node.op >= Op.Add && node.op <= Op.RotateLeft) {
      if (typeof a === 'bigint')
        return integerResult(node.op, node.kind === Kind.Int ? 32 : 64, a, (b ?? 0n) as bigint);
      return convert(node.kind, floatResult(node.op, a as number, b as number));
    }
    switch (node.op) {
      case Op.Convert:
        return convert(node.kind, a as number | bigint);
      case Op.ZeroExtend:
        return BigInt.asUintN(32, a as bigint);
      case Op.Narrow:
        return narrow(node.accessKind, a);
      case Op.Compare:
        return BigInt(holds(node.condition, a, b));
      case Op.Select:
        return inputs[holds(node.condition, a, b) ? 2 : 3];
      case Op.CompareThreeWay:
        return BigInt(a! < b! ? -1 : a! > b! ? 1 : a === b ? 0 : node.aux);
      case Op.Guard:
        if (!holds(node.condition, a, b)) throw new Deoptimised(`a guard for reason ${node.reason}`);
        return null;
      case Op.Refine:
        return a;
      case Op.Call:
        return this.callVm(node.method.name, inputs);
      case Op.CallIndirect:
        return this.callJava(a as JavaMethod, inputs.slice(1));
      case Op.CheckStack:
      case Op.Poll:
      case Op.InvalidationPoint:
      case Op.KeepAlive:
      case Op.CompilerFence:
      case Op.FullFence:
        return null;
      default:
        return this.executeOnObject(node, a as JavaObject, inputs);
    }
  }

  private executeOnObject(node: Node, object: JavaObject, [first, second, third]: Value[]): Value {
    switch (node.op) {
      case Op.LoadField:
        return this.fieldsFor(node.field, object).get(node.field) ?? zeroOf(node.kind);
      case Op.StoreField:
        return this.fieldsFor(node.field, object).set(node.field, narrow(node.field.kind, second));
      case Op.ArrayLength:
        return BigInt(object.elements.length);
      case Op.LoadElement:
        return object.elements[indexInto(object, second)];
      case Op.StoreElement:
        return (object.elements[indexInto(object, second)] = narrow(node.accessKind, third));
      case Op.LoadHub:
        return object.javaClass.hub;
      case Op.IsInstance:
        return BigInt(object.javaClass.isSubtypeOf(node.javaClass));
      case Op.CanStore:
        return BigInt(second === null || (second as JavaObject).javaClass.isSubtypeOf(object.javaClass.elementClass!));
      case Op.NewInstance:
        return new JavaObject(node.javaClass);
      case Op.NewArray:
        return newArray(node.javaClass, [first]);
      case Op.SelectMethod:
        return trySelect(first as Hub, node.method);
      case Op.MonitorEnter:
        return ++this.locksHeld;
      case Op.MonitorExit:
        return --this.locksHeld;
      default:
        throw new Error(`cannot interpret ${node.info.name}`);
    }
  }

  private fieldsFor(field: JavaField, object: JavaObject): Map<JavaField, Value> {
    if (field.isStatic) return this.statics;
    if (!object.javaClass.isSubtypeOf(field.holder)) throw new Error(`${field.qualifiedName} of the wrong object`);
    return object.fields;
  }

  private callVm(name: string, [first, second]: Value[]): Value {
    if (name === 'ensureInitialised') return null;
    if (name === 'mirrorOf') return first;
    if (name === 'newMultiArray') return newArray((first as Hub).javaClass, (second as JavaObject).elements);
    if (name === 'throwException') throw new Thrown(first as JavaObject);
    throw new Thrown(new JavaObject(loadBootClass(`java/lang/${IMPLICIT_EXCEPTIONS[name]}`)));
  }

  /** The JDK's constructors are left out: those of its exceptions need a whole VM. */
  private callJava(method: JavaMethod, parameters: Value[]): Value {
    return method.isConstructor && method.holder.loader.isBoot ? null : this.run(this.graphOf(method), parameters);
  }
}

function chosenSuccessor(block: Block, [left, right]: Value[]): number {
  const end = block.end;
  if (end.op === Op.Deoptimise) throw new Deoptimised(`an exit for reason ${end.reason}`);
  if (end.op === Op.Switch) return end.switchTable.targetOf(Number(left));
  if (end.op === Op.Unreachable) throw new Error('ran into unreachable code');
  return end.op === Op.Branch && !holds(end.condition, left, right) ? 1 : 0;
}

function indexInto(array: JavaObject, index: Value): number {
  if (!(Number(index) in array.elements)) throw new Error(`index ${index} was not checked`);
  return Number(index);
}

function newArray(javaClass: JavaClass, [length, ...rest]: Value[]): JavaObject {
  const element = javaClass.elementClass!;
  const fill = (): Value => (rest.length > 0 ? newArray(element, rest) : zeroOf(stackKind(element.kind)));
  return new JavaObject(javaClass, Array.from({ length: Number(length) }, fill));
}
