// The functions that the optimiser knows by name: those of `vm/system`, and a few of the JDK.

import { isFloatingPoint, isVector, Kind, stackKind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { classOfMirror, type JavaMirror } from '../../interface/optimizer';
import { Mark, type JavaMethod } from '../../interface/vm';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { LANE_LETTERS, VECTOR_OP_NAMES, vectorCode } from '../ir/vectors';
import { copyPrimitives } from './array-copies';
import { cloneOfKnownClass } from './cloning';
import { exactProduct, floatExtreme } from './mathematics';
import { box, mirrorOf } from './objects';
import type { Scope } from './scope';
import { instanceOf } from './type-tests';

/** A call that is one node, whose inputs are the arguments. */
class Intrinsic {
  constructor(
    readonly op: Op,
    readonly aux: int,
  ) {}
}

const UNSAFE_ACCESSORS: string = 'unsafe/plain-access';
const CHARACTER_WRITER: string = 'writeChar';

/** By the name of the function. */
const VM_INTRINSICS: Map<string, Intrinsic> = new Map<string, Intrinsic>();
/** By the name of the class, and then by the name and descriptor of the method. */
const JDK_INTRINSICS: Map<string, Map<string, Intrinsic>> = new Map<string, Map<string, Intrinsic>>();

/** @hostedOnly */
function defineVmIntrinsics(): void {
  const define = (name: string, op: Op, aux: int = 0): unknown => VM_INTRINSICS.set(name, new Intrinsic(op, aux));
  const { Byte, Char, Short, Int, Long, Float, Double, Reference } = Kind;
  for (const [name, kind] of Object.entries({
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    Address: Long,
    Pointer: Reference,
    Vector: Kind.Vector128,
  })) {
    define(`get${name}`, Op.Load, kind);
    define(`put${name}`, Op.Store, kind);
    define(`compareAndExchange${name}`, Op.CompareAndExchange, kind);
    define(`getAndAdd${name}`, Op.GetAndAdd, kind);
  }
  define('prefetch', Op.Prefetch);
  define('addressOf', Op.AddressOf);
  define('referenceAt', Op.ReferenceAt);
  define('framePointer', Op.FramePointer);
  define('stackPointer', Op.StackPointer);
  define('threadRegister', Op.ThreadRegister);
  define('setThreadRegister', Op.SetThreadRegister);
  define('fullFence', Op.FullFence);
  define('compilerFence', Op.CompilerFence);
  define('spinPause', Op.SpinPause);
  define('unlikely', Op.Unlikely);
  define('canDeoptimise', Op.CanDeoptimise);
  define('deoptimise', Op.Deoptimise);
  define('takeBranch', Op.TakeBranch);
  define('offsetOfField', Op.Constant);
}

/** @hostedOnly */
function defineJdkIntrinsics(): void {
  const define = (holder: string, method: string, op: Op, aux: int = 0): void => {
    const name = `java/lang/${holder}`;
    JDK_INTRINSICS.set(name, (JDK_INTRINSICS.get(name) ?? new Map()).set(method, new Intrinsic(op, aux)));
  };
  define('Float', 'floatToRawIntBits(F)I', Op.Reinterpret);
  define('Float', 'intBitsToFloat(I)F', Op.Reinterpret);
  define('Double', 'doubleToRawLongBits(D)J', Op.Reinterpret);
  define('Double', 'longBitsToDouble(J)D', Op.Reinterpret);
  for (const holder of ['Math', 'StrictMath']) {
    define(holder, 'sqrt(D)D', Op.SquareRoot);
    define(holder, 'abs(D)D', Op.Absolute);
    define(holder, 'floor(D)D', Op.Floor);
    define(holder, 'ceil(D)D', Op.Ceiling);
  }
  define('Math', 'multiplyHigh(JJ)J', Op.MultiplyHigh);
  define('Math', 'multiplyExact(JJ)J', Op.Multiply);
  for (const [holder, type] of Object.entries({ Integer: 'I', Long: 'J' })) {
    define(holder, `numberOfLeadingZeros(${type})I`, Op.LeadingZeros);
    define(holder, `numberOfTrailingZeros(${type})I`, Op.TrailingZeros);
    define(holder, `bitCount(${type})I`, Op.BitCount);
    define(holder, `reverseBytes(${type})${type}`, Op.ReverseBytes);
  }
  for (const type of 'IJFD') {
    define('Math', `min(${type}${type})${type}`, Op.Select, Condition.Less);
    define('Math', `max(${type}${type})${type}`, Op.Select, Condition.Greater);
  }
  for (const [holder, type] of Object.entries({ Byte: 'B', Short: 'S', Character: 'C', Integer: 'I', Long: 'J' })) {
    define(holder, `valueOf(${type})Ljava/lang/${holder};`, Op.Box);
  }
  define('ref/Reference', 'reachabilityFence(Ljava/lang/Object;)V', Op.KeepAlive);
  define('System', 'arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V', Op.StoreElement);
  define('Thread', 'onSpinWait()V', Op.SpinPause);
  define('Object', 'getClass()Ljava/lang/Class;', Op.LoadHub);
  define('Object', 'clone()Ljava/lang/Object;', Op.NewInstance);
  define('Class', 'isInstance(Ljava/lang/Object;)Z', Op.IsInstance);
}

defineVmIntrinsics();
defineJdkIntrinsics();

function intrinsicFor(method: JavaMethod): Intrinsic | null {
  if (method.isVmCode) {
    if (!method.hasMark(Mark.Intrinsic)) return null;
    const intrinsic = VM_INTRINSICS.get(method.name) ?? vectorIntrinsic(method.directive('intrinsic')!);
    if (intrinsic === null) throw new Error(`the optimiser has no intrinsic for ${method.qualifiedName}`);
    return intrinsic;
  }
  const methods = JDK_INTRINSICS.get(method.holder.name) ?? null;
  return methods === null ? null : (methods.get(method.name + method.descriptor) ?? null);
}

/** From a directive's argument, such as `Add I`: an operation, and the descriptor of its lanes if they matter. */
function vectorIntrinsic(argument: string): Intrinsic | null {
  const words = argument.split(' ');
  const op = VECTOR_OP_NAMES.indexOf(words[0]);
  const lane = words.length > 1 ? LANE_LETTERS.indexOf(words[1]) : Kind.Void;
  return op < 0 ? null : new Intrinsic(Op.Vector, vectorCode(op, lane));
}

/** To bytecode a vector is a reference, but its node has a kind of its own. */
function resultKindOf(method: JavaMethod, intrinsic: Intrinsic): Kind {
  const handlesVectors = intrinsic.op === Op.Vector || (intrinsic.op === Op.Load && isVector(intrinsic.aux));
  return handlesVectors && method.resultKind === Kind.Reference ? Kind.Vector128 : stackKind(method.resultKind);
}

/** Returns null if the call has to be made after all. */
export function expandIntrinsic(scope: Scope, method: JavaMethod, inputs: Node[]): Node | null {
  const intrinsic = intrinsicFor(method);
  if (intrinsic === null) return null;
  const builder = scope.builder;
  const op = intrinsic.op;
  switch (op) {
    case Op.Multiply:
      return exactProduct(scope, inputs[0], inputs[1]);
    case Op.StoreElement:
      return copyPrimitives(scope, inputs);
    case Op.Select:
      if (isFloatingPoint(method.resultKind)) {
        return floatExtreme(builder, intrinsic.aux === Condition.Greater, inputs[0], inputs[1]);
      }
      return builder.select(intrinsic.aux as Condition, inputs[0], inputs[1], inputs[0], inputs[1]);
    case Op.LoadHub:
      return inputs[0].isExact && !scope.isTrusted ? mirrorOf(scope, inputs[0].type!) : null;
    case Op.IsInstance:
      if (scope.isTrusted || !inputs[0].isConstant) return null;
      return instanceOf(scope, inputs[1], classOfMirror(inputs[0].object as JavaMirror), false);
    case Op.Store: {
      const store = builder.withAux(op, Kind.Void, inputs, intrinsic.aux);
      store.isChecked = storesForJava(scope);
      return store;
    }
    case Op.NewInstance:
      return cloneOfKnownClass(scope, inputs[0]);
    case Op.Box:
      return box(scope, method.holder, inputs[0]);
    case Op.Constant:
      if (inputs[0].op !== Op.LoadField) throw new Error(`${scope.method.qualifiedName}: offsetOfField needs a field`);
      return builder.constants.small(Kind.Long, inputs[0].field.offset);
    case Op.CanDeoptimise:
      return builder.isOperation ? builder.nullary(op, Kind.Int) : builder.constants.int(0);
    case Op.Deoptimise:
    case Op.TakeBranch: {
      const end = builder.graph.newNode(op, Kind.Void, []);
      builder.finish(end);
      return end;
    }
    default:
      if (op === Op.SetThreadRegister) builder.graph.setsThreadRegister = true;
      return builder.withAux(op, resultKindOf(method, intrinsic), inputs, intrinsic.aux);
  }
}

/** Whether this is code of the VM that stands for a method of `Unsafe` or of a string which stores one value. */
function storesForJava(scope: Scope): boolean {
  let substitute = scope;
  while (substitute.caller !== null && substitute.caller.isTrusted) substitute = substitute.caller;
  const method = substitute.method;
  return method.holder.name.endsWith(UNSAFE_ACCESSORS) || method.isNamed(CHARACTER_WRITER);
}
