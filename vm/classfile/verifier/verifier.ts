// The bytecode verifier (JVMS 4.10). What it accepts cannot overflow its stack, take an int for an object or one class
// for another, or use an object before its constructor has run, so the compilers check none of these.

import type { JavaClass } from '../../classes/java-class';
import { throwJava } from '../../runtime/exceptions';
import { Version, type ClassFile } from '../class-file';
import { inlineSubroutines } from '../subroutines';
import { Context, Rejection } from './context';
import { checkTypes } from './type-checking';
import { inferTypes } from './type-inference';
import { TypeTable } from './type-table';

/** Throws `VerifyError`, `ClassFormatError`, or whatever loading a class that it needs throws. */
export function verifyClass(javaClass: JavaClass, file: ClassFile): void {
  const types = new TypeTable(javaClass, file);
  const first = verifyMethods(javaClass, types, file.majorVersion < Version.Java6);
  if (first === null) return;
  // The tools of Java 6 did not all keep stack maps right. If inference fails too, HotSpot gives the first message.
  const last = file.majorVersion === Version.Java6 ? verifyMethods(javaClass, types, true) : first;
  if (last !== null) throwJava(last.errorClassName, first.message);
}

function verifyMethods(javaClass: JavaClass, types: TypeTable, infers: boolean): Rejection | null {
  try {
    for (const method of javaClass.methods) if (method.hasCode) verifyMethod(new Context(method, types, infers));
    return null;
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}

function verifyMethod(context: Context): void {
  if (!context.infers) return checkTypes(context);
  const leftSubroutines = inferTypes(context);
  // The inliner could only guess where a `ret` goes, and a wrong guess would undo the proof.
  if (leftSubroutines !== null) context.method.useBody(inlineSubroutines(context.body, leftSubroutines));
}
