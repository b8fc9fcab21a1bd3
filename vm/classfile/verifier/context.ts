// What every part of the verifier knows about the method in hand, and how any of them rejects it.

import type { JavaClass } from '../../classes/java-class';
import type { JavaMethod } from '../../classes/java-method';
import type { int } from '../../system/types';
import { Attributes } from '../attributes';
import { BytecodeReader } from '../bytecode-reader';
import { codeAttributeTable, readBody, type MethodBody } from '../code';
import type { ConstantPool } from '../constant-pool';
import { Subtyping } from './subtyping';
import type { MethodTypes, TypeTable } from './type-table';

const VERIFY_ERROR = 'java/lang/VerifyError';

/** Not yet a Java exception, since a class that fails type checking may get a second chance. */
export class Rejection extends Error {
  constructor(
    readonly errorClassName: string,
    message: string,
  ) {
    super(message);
  }
}

export class Context {
  readonly holder: JavaClass;
  readonly pool: ConstantPool;
  readonly subtyping: Subtyping;
  /** As in the class file, subroutines and all. */
  readonly body: MethodBody;
  readonly codeAttributes: Attributes;
  readonly maxLocals: int;
  readonly maxStack: int;
  readonly signature: MethodTypes;
  /** On the instruction in hand. */
  readonly reader: BytecodeReader;
  /** For each position in the code and for its end: 1 if an instruction starts there. */
  readonly starts: Uint8Array;

  constructor(
    readonly method: JavaMethod,
    readonly types: TypeTable,
    /** Type inference, rather than type checking. */
    readonly infers: boolean,
  ) {
    const code = method.attributes.find('Code');
    this.holder = method.holder;
    this.pool = method.constantPool;
    this.subtyping = new Subtyping(types, infers);
    this.body = readBody(this.pool, code);
    this.codeAttributes = new Attributes(this.pool, codeAttributeTable(this.pool, code));
    this.maxLocals = method.maxLocals;
    this.maxStack = method.maxStack;
    this.signature = types.methodTypesAt(method.descriptorIndex);
    this.reader = new BytecodeReader(this.body.code);
    this.starts = new Uint8Array(this.body.code.length + 1);
  }

  /** Takes any number. */
  isInstruction(bci: int): boolean {
    return bci >= 0 && bci < this.body.code.length && this.starts[bci] !== 0;
  }

  /**
   * HotSpot has two verifiers, which word most problems differently.
   * @neverInline
   */
  reject(whenChecking: string, whenInferring: string = whenChecking, reason: string = ''): never {
    throw new Rejection(VERIFY_ERROR, this.withDetails(this.infers ? whenInferring : whenChecking, reason));
  }

  /** @neverInline */
  rejectType(actual: int, expected: int, whenChecking: string, whenInferring: string = whenChecking): never {
    const reason = `Type ${this.types.describe(actual)} is not assignable to ${this.types.describe(expected)}`;
    return this.reject(whenChecking, whenInferring, reason);
  }

  /** @neverInline */
  rejectFormat(whenChecking: string, whenInferring: string = whenChecking): never {
    const message = this.infers
      ? this.withMethod(whenInferring)
      : `${whenChecking} in method '${this.method.externalName}'`;
    throw new Rejection('java/lang/ClassFormatError', message);
  }

  private withMethod(problem: string): string {
    return `(class: ${this.holder.name}, method: ${this.method.name} signature: ${this.method.descriptor}) ${problem}`;
  }

  private withDetails(problem: string, reason: string): string {
    const method = `${this.method.qualifiedName}${this.method.descriptor}`;
    const location = `  Location:\n    ${method} @${this.reader.bci}: ${this.reader.info.name}\n`;
    const details = reason === '' ? location : `${location}  Reason:\n    ${reason}\n`;
    return `${this.infers ? this.withMethod(problem) : problem}\nException Details:\n${details}`;
  }
}
