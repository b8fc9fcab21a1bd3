// Checks the attributes that the VM reads (JVMS 4.7), so that attributes.ts and code.ts need not.

import { Kind, slotCount } from '../system/kind';
import { intToLong, shiftLongLeft } from '../system/numbers';
import type { int, long } from '../system/types';
import { Access } from './access-flags';
import { isKnownInVersion } from './attribute-versions';
import { readS4, readU1, readU2 } from './bytes';
import { Version, type ClassFile } from './class-file';
import type { ConstantChecker } from './constant-check';
import { ConstantTag, type ConstantPool } from './constant-pool';
import { isArrayName } from './descriptors';
import { refuseModule, throwFormatError, throwFormatErrorIn } from './format-error';
import { areLegalClassFlags, effectiveClassFlags } from './modifiers';

const MAXIMUM_CODE_LENGTH: int = 0xffff;
const LINE_ENTRY_SIZE: int = 4;
const LOCAL_VARIABLE_ENTRY_SIZE: int = 10;
const ANNOTATIONS: string[] = [
  'RuntimeVisibleAnnotations',
  'RuntimeInvisibleAnnotations',
  'RuntimeVisibleTypeAnnotations',
  'RuntimeInvisibleTypeAnnotations',
];
const METHOD_ANNOTATIONS: string[] = [
  'AnnotationDefault',
  'RuntimeVisibleParameterAnnotations',
  'RuntimeInvisibleParameterAnnotations',
];

export enum Place {
  Class,
  InstanceField,
  StaticField,
  Method,
  Code,
  RecordComponent,
}

export class AttributeChecker {
  private readonly pool: ConstantPool;
  private readonly attributeNames: Map<int, string> = new Map<int, string>();
  private position: int = 0;
  /** The end of the attribute that is being read. */
  private limit: int = 0;
  /** Of the member whose attributes these are. */
  private descriptorIndex: int = 0;
  private codeLength: int = 0;
  private maxLocals: int = 0;
  /** Where the entries of this code's LocalVariableTables and LocalVariableTypeTables are. */
  private variables: int[] = [];
  private genericVariables: int[] = [];

  constructor(
    private readonly file: ClassFile,
    private readonly constants: ConstantChecker,
    private readonly className: string,
  ) {
    this.pool = file.pool;
  }

  check(table: int, place: Place, descriptorIndex: int): void {
    this.position = table;
    this.limit = this.pool.bytes.length;
    this.descriptorIndex = descriptorIndex;
    this.checkTable(place);
  }

  private attributeName(index: int): string {
    let name = this.attributeNames.get(index);
    if (name === undefined) {
      name = this.pool.utf8(index);
      this.attributeNames.set(index, name);
    }
    return name;
  }

  private checkTable(place: Place): void {
    const outerLimit = this.limit;
    const seen: string[] = [];
    for (let remaining = this.u2(); remaining > 0; remaining--) {
      const name = this.attributeName(this.index(ConstantTag.Utf8, badNameMessage(place)));
      const length = this.u4();
      const start = this.take(length);
      this.position = start;
      this.limit = start + length;
      if (isKnownInVersion(name, this.file.majorVersion) && this.checkAttribute(name, place)) {
        if (this.position !== this.limit) this.fail(`Wrong ${name} attribute length ${length}`);
        if (!seen.includes(name)) seen.push(name);
        else if (!mayRepeat(name, place)) this.fail(`Multiple '${name}' attributes`);
      }
      this.position = start + length;
      this.limit = outerLimit;
    }
    if (seen.includes('NestHost') && seen.includes('NestMembers'))
      this.fail('Conflicting NestHost and NestMembers attributes');
  }

  /** False if the attribute means nothing to the VM in that place. */
  private checkAttribute(name: string, place: Place): boolean {
    if (place === Place.Code) return this.checkCodeAttribute(name);
    if (name === 'Synthetic' || name === 'Deprecated') return place !== Place.RecordComponent;
    if (ANNOTATIONS.includes(name)) this.skipContents();
    else if (name === 'Signature') this.index(ConstantTag.Utf8, 'Invalid constant pool index # in Signature attribute');
    else if (place === Place.Class) return this.checkClassAttribute(name);
    else if (place === Place.StaticField && name === 'ConstantValue') this.checkConstantValue();
    else if (place !== Place.Method) return false;
    else if (name === 'Code') this.checkCode();
    else if (name === 'Exceptions') this.checkClassList('Exception name has bad type at constant pool #');
    else if (name === 'MethodParameters') this.take(4 * readU1(this.pool.bytes, this.take(1)));
    else if (METHOD_ANNOTATIONS.includes(name)) this.skipContents();
    else return false;
    return true;
  }

  private checkClassAttribute(name: string): boolean {
    switch (name) {
      case 'SourceFile':
        this.index(ConstantTag.Utf8, 'Invalid SourceFile attribute at constant pool index #');
        return true;
      case 'SourceDebugExtension':
        this.skipContents();
        return true;
      case 'NestHost':
        this.index(ConstantTag.Class, 'Nest-host class_info_index # has bad constant type');
        return true;
      case 'NestMembers':
        this.checkClassList('Nest member class_info_index # has bad constant type');
        return true;
      case 'PermittedSubclasses':
        if ((this.file.accessFlags & Access.Final) !== 0) this.fail('PermittedSubclasses attribute in final class');
        this.checkClassList('Permitted subclass class_info_index # has bad constant type');
        return true;
      case 'EnclosingMethod':
        this.index(ConstantTag.Class, 'Invalid or out-of-range class index in EnclosingMethod attribute');
        this.optionalIndex(
          ConstantTag.NameAndType,
          'Invalid or out-of-range method index in EnclosingMethod attribute',
        );
        return true;
      case 'InnerClasses':
        for (let remaining = this.u2(); remaining > 0; remaining--) this.checkInnerClass();
        return true;
      case 'BootstrapMethods':
        for (let remaining = this.u2(); remaining > 0; remaining--) this.checkBootstrapMethod();
        return true;
      case 'Record':
        for (let remaining = this.u2(); remaining > 0; remaining--) this.checkRecordComponent();
        return true;
      default:
        return false;
    }
  }

  private checkCodeAttribute(name: string): boolean {
    if (name === 'StackMapTable') {
      this.skipContents();
      return true;
    }
    const isLines = name === 'LineNumberTable';
    const isGeneric = name === 'LocalVariableTypeTable';
    if (!isLines && !isGeneric && name !== 'LocalVariableTable') return false;
    const count = this.u2();
    if (this.limit - this.position !== count * (isLines ? LINE_ENTRY_SIZE : LOCAL_VARIABLE_ENTRY_SIZE)) {
      this.fail(isLines ? 'LineNumberTable attribute has wrong length' : 'LocalVariableTable has wrong length');
    }
    for (let i = 0; i < count; i++) {
      const bci = this.u2();
      const lineOrLength = this.u2();
      if (bci >= this.codeLength)
        this.failAt(isLines ? 'Invalid pc in LineNumberTable' : 'Invalid start_pc # in LocalVariableTable', bci);
      if (!isLines) this.checkLocalVariable(bci, lineOrLength, isGeneric);
    }
    return true;
  }

  private checkLocalVariable(bci: int, length: int, isGeneric: boolean): void {
    if (bci + length > this.codeLength) this.fail(`Invalid length ${length} in LocalVariableTable`);
    const name = this.index(ConstantTag.Utf8, 'Name index # in LocalVariableTable has bad constant type');
    const descriptor = this.index(ConstantTag.Utf8, 'Signature index # in LocalVariableTable has bad constant type');
    if (isGeneric) this.constants.checkFieldName(name);
    else this.constants.checkField(name, descriptor);
    const local = this.u2();
    const size = isGeneric ? 1 : slotCount(this.pool.kindOfDescriptor(descriptor));
    if (local + size > this.maxLocals) this.fail(`Invalid index ${local} in LocalVariableTable`);
    const variables = isGeneric ? this.genericVariables : this.variables;
    variables.push(this.position - LOCAL_VARIABLE_ENTRY_SIZE);
  }

  /** No variable is described twice, and each that has a generic type has a plain one too. */
  private checkVariablesMatch(): void {
    if (this.file.majorVersion < Version.Java5 || this.variables.length === 0) return;
    const described = new Set<long>();
    for (const entry of this.variables) {
      const key = this.variableKey(entry);
      if (described.has(key)) this.fail('Duplicated LocalVariableTable attribute entry');
      described.add(key);
    }
    for (const entry of this.genericVariables) {
      if (!described.delete(this.variableKey(entry))) this.fail('LVTT entry does not match any LVT entry');
    }
  }

  /** All of an entry but its type. */
  private variableKey(entry: int): long {
    const bytes = this.pool.bytes;
    const nameAndSlot = (readU2(bytes, entry + 4) << 16) | readU2(bytes, entry + 8);
    return shiftLongLeft(intToLong(readS4(bytes, entry)), 32) ^ intToLong(nameAndSlot);
  }

  private checkCode(): void {
    this.u2();
    this.maxLocals = this.u2();
    const length = this.u4();
    if (length <= 0 || length > MAXIMUM_CODE_LENGTH) this.fail(`Invalid method Code length ${length}`);
    this.codeLength = length;
    this.take(length);
    for (let remaining = this.u2(); remaining > 0; remaining--) {
      const start = this.u2();
      const end = this.u2();
      if (start >= end || end > length) this.fail('Illegal exception table range');
      if (this.u2() >= length) this.fail('Illegal exception table handler');
      const type = this.u2();
      if (type !== 0 && this.pool.tag(type) !== ConstantTag.Class) {
        this.fail('Catch type in exception table has bad constant type');
      }
    }
    this.variables = [];
    this.genericVariables = [];
    this.checkTable(Place.Code);
    this.checkVariablesMatch();
  }

  private checkConstantValue(): void {
    if (this.pool.tag(this.u2()) !== this.constantValueTag()) this.fail('Inconsistent constant value type');
  }

  private constantValueTag(): ConstantTag {
    const kind = this.pool.kindOfDescriptor(this.descriptorIndex);
    if (kind <= Kind.Int) return ConstantTag.Integer;
    if (kind === Kind.Float) return ConstantTag.Float;
    if (kind === Kind.Long) return ConstantTag.Long;
    if (kind === Kind.Double) return ConstantTag.Double;
    if (!this.pool.utf8Equals(this.descriptorIndex, 'Ljava/lang/String;')) this.fail('Bad string initial value');
    return ConstantTag.String;
  }

  private checkInnerClass(): void {
    const inner = this.index(ConstantTag.Class, 'inner_class_info_index # has bad constant type');
    const outer = this.optionalIndex(ConstantTag.Class, 'outer_class_info_index # has bad constant type');
    if (outer === inner) this.fail('Class is both outer and inner class');
    if (outer !== 0 && isArrayName(this.pool.className(outer))) this.fail('Outer class is an array class');
    this.optionalIndex(ConstantTag.Utf8, 'inner_name_index # has bad constant type');
    const version = this.file.majorVersion;
    const flags = effectiveClassFlags(this.u2(), version);
    if ((flags & Access.Module) !== 0) refuseModule(this.className);
    if (!areLegalClassFlags(flags, version)) this.fail('Illegal class modifiers of an inner class');
  }

  private checkBootstrapMethod(): void {
    this.index(ConstantTag.MethodHandle, 'bootstrap_method_index # has bad constant type');
    for (let remaining = this.u2(); remaining > 0; remaining--) {
      const argument = this.u2();
      if (!isLoadable(this.pool.tag(argument))) this.fail(`argument_index ${argument} has bad constant type`);
    }
  }

  private checkRecordComponent(): void {
    const name = this.index(ConstantTag.Utf8, 'Invalid constant pool index # for name in Record attribute');
    const descriptor = this.index(ConstantTag.Utf8, 'Invalid constant pool index # for descriptor in Record attribute');
    this.constants.checkField(name, descriptor);
    this.checkTable(Place.RecordComponent);
  }

  private checkClassList(problem: string): void {
    for (let remaining = this.u2(); remaining > 0; remaining--) this.index(ConstantTag.Class, problem);
  }

  private index(tag: ConstantTag, problem: string): int {
    const index = this.optionalIndex(tag, problem);
    if (index === 0) this.failAt(problem, index);
    return index;
  }

  private optionalIndex(tag: ConstantTag, problem: string): int {
    const index = this.u2();
    if (index !== 0 && this.pool.tag(index) !== tag) this.failAt(problem, index);
    return index;
  }

  /** For an attribute that the verifier or the JDK checks as it reads it. */
  private skipContents(): void {
    this.position = this.limit;
  }

  private u2(): int {
    return readU2(this.pool.bytes, this.take(2));
  }

  private u4(): int {
    return readS4(this.pool.bytes, this.take(4));
  }

  private take(count: int): int {
    const start = this.position;
    if (count < 0 || count > this.limit - start) throwFormatError('Truncated class file');
    this.position = start + count;
    return start;
  }

  /** In the text of a problem, `#` stands for the index. */
  private failAt(problem: string, index: int): never {
    return this.fail(problem.replaceAll('#', `${index}`));
  }

  private fail(problem: string): never {
    return throwFormatErrorIn(this.className, problem);
  }
}

/** The tables for debuggers may come in several parts. */
function mayRepeat(name: string, place: Place): boolean {
  return place === Place.Code ? name !== 'StackMapTable' : name === 'Synthetic' || name === 'Deprecated';
}

function badNameMessage(place: Place): string {
  if (place === Place.Code) return 'Invalid code attribute name index #';
  if (place === Place.Method) return 'Invalid method attribute name index #';
  const isField = place === Place.InstanceField || place === Place.StaticField;
  return isField ? 'Invalid field attribute index #' : 'Attribute name has bad constant pool index #';
}

function isLoadable(tag: ConstantTag): boolean {
  if (tag >= ConstantTag.Integer && tag <= ConstantTag.String) return true;
  return tag >= ConstantTag.MethodHandle && tag <= ConstantTag.Dynamic;
}
