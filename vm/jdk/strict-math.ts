// StrictMath's natives are in libjava.so. They use no JNIEnv and never block, so they are called as plain C functions,
// without the handles and the changes of thread state that JNI costs.

import { callForFloatBits, FLOAT_AREA_OFFSET, FLOAT_AREA_STRIDE } from '../runtime/stubs';
import { currentThread } from '../runtime/thread';
import { unlikely } from '../system/machine';
import { storeDouble } from '../system/memory';
import { bitsToDouble } from '../system/numbers';
import type { Address } from '../system/types';
import { findInJavaLibrary } from './native-libraries';

class MathFunction {
  private address: Address = 0;

  constructor(private readonly name: string) {}

  call(first: number, second: number = 0): number {
    if (unlikely(this.address === 0)) this.address = findInJavaLibrary(`Java_java_lang_StrictMath_${this.name}`);
    const registers = currentThread().scratch;
    storeDouble(registers + FLOAT_AREA_OFFSET, first);
    storeDouble(registers + FLOAT_AREA_OFFSET + FLOAT_AREA_STRIDE, second);
    return bitsToDouble(callForFloatBits(this.address, registers, 0, 0, null));
  }
}

const sine: MathFunction = new MathFunction('sin');
const cosine: MathFunction = new MathFunction('cos');
const tangent: MathFunction = new MathFunction('tan');
const arcSine: MathFunction = new MathFunction('asin');
const arcCosine: MathFunction = new MathFunction('acos');
const arcTangent: MathFunction = new MathFunction('atan');
const polarAngle: MathFunction = new MathFunction('atan2');
const naturalLogarithm: MathFunction = new MathFunction('log');
const decimalLogarithm: MathFunction = new MathFunction('log10');
const hyperbolicSine: MathFunction = new MathFunction('sinh');
const hyperbolicCosine: MathFunction = new MathFunction('cosh');
const hyperbolicTangent: MathFunction = new MathFunction('tanh');
const exponentialLessOne: MathFunction = new MathFunction('expm1');
const logarithmOfOneMore: MathFunction = new MathFunction('log1p');

/** @substitute java/lang/StrictMath.sin */
export function sin(value: number): number {
  return sine.call(value);
}

/** @substitute java/lang/StrictMath.cos */
export function cos(value: number): number {
  return cosine.call(value);
}

/** @substitute java/lang/StrictMath.tan */
export function tan(value: number): number {
  return tangent.call(value);
}

/** @substitute java/lang/StrictMath.asin */
export function asin(value: number): number {
  return arcSine.call(value);
}

/** @substitute java/lang/StrictMath.acos */
export function acos(value: number): number {
  return arcCosine.call(value);
}

/** @substitute java/lang/StrictMath.atan */
export function atan(value: number): number {
  return arcTangent.call(value);
}

/** @substitute java/lang/StrictMath.atan2 */
export function atan2(y: number, x: number): number {
  return polarAngle.call(y, x);
}

/** @substitute java/lang/StrictMath.log */
export function log(value: number): number {
  return naturalLogarithm.call(value);
}

/** @substitute java/lang/StrictMath.log10 */
export function log10(value: number): number {
  return decimalLogarithm.call(value);
}

/** @substitute java/lang/StrictMath.sinh */
export function sinh(value: number): number {
  return hyperbolicSine.call(value);
}

/** @substitute java/lang/StrictMath.cosh */
export function cosh(value: number): number {
  return hyperbolicCosine.call(value);
}

/** @substitute java/lang/StrictMath.tanh */
export function tanh(value: number): number {
  return hyperbolicTangent.call(value);
}

/** @substitute java/lang/StrictMath.expm1 */
export function expm1(value: number): number {
  return exponentialLessOne.call(value);
}

/** @substitute java/lang/StrictMath.log1p */
export function log1p(value: number): number {
  return logarithmOfOneMore.call(value);
}
