// The VM's classes, as a compiler sees them.

export { Access } from '../../vm/classfile/access-flags';
export { Directive } from '../../vm/classfile/directives';
export { BytecodeReader, constantIndexAt } from '../../vm/classfile/bytecode-reader';
export { CATCH_ANY, ExceptionHandler, NO_LINE } from '../../vm/classfile/code';
export { ConstantPool, ConstantTag } from '../../vm/classfile/constant-pool';
export {
  classNameOfDescriptor,
  kindOfDescriptor,
  parameterDescriptors,
  resultDescriptor,
  Signature,
  signatureOf,
} from '../../vm/classfile/descriptors';
export { Mark } from '../../vm/classfile/marks';
export { assumeNoSubclasses, assumeNotOverridden, assumeNotRewritten, Assumption } from '../../vm/classes/assumption';
export { isSubtype, selectInterface, selectVirtual } from '../../vm/classes/dispatch';
export { Hub, ReferenceStrength, SubtypeTest } from '../../vm/classes/hub';
export { ensureInitialised } from '../../vm/classes/initialisation';
export { ClassState, JavaClass } from '../../vm/classes/java-class';
export { JavaField } from '../../vm/classes/java-field';
export { JavaMethod, NO_INDEX } from '../../vm/classes/java-method';
export { KnownClass, knownClass } from '../../vm/classes/known-classes';
export {
  CallKind,
  callKindAt,
  callShape,
  callSignature,
  CallSiteCell,
  callSiteCellAt,
  ClassCell,
  classCell,
  classCellAt,
  ConstantCell,
  constantCell,
  constantCellAt,
  constantKind,
  FieldCell,
  fieldCell,
  fieldCellAt,
  LinkCell,
  MethodCell,
  methodCell,
  methodCellAt,
  UNLINKED,
} from '../../vm/classes/link-cells';
export { bootLoader, Loader } from '../../vm/classes/loader';
export {
  arrayClassOf,
  findLoadedClass,
  findLoadedType,
  loadBootClass,
  loadClass,
  primitiveClass,
} from '../../vm/classes/loading';
export { throwNotImplemented, trySelect } from '../../vm/classes/selection';
