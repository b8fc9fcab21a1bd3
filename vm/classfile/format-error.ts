import { throwJava } from '../runtime/exceptions';

/** @neverInline */
export function throwFormatError(message: string): never {
  return throwJava('java/lang/ClassFormatError', message);
}

/** @neverInline */
export function throwFormatErrorIn(className: string, problem: string): never {
  return throwFormatError(`${problem} in class file ${className}`);
}

/** @neverInline */
export function refuseModule(className: string): never {
  return throwJava(
    'java/lang/NoClassDefFoundError',
    `${className} is not a class because access_flag ACC_MODULE is set`,
  );
}
