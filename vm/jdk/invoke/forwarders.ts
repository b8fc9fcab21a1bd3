// The compilers expand `invokeBasic` and the `linkTo` methods where they are called, so those have no code.
// But a method handle can refer to one of them too. It then gets a forwarder: the one method of a generated class,
// which passes its arguments to that call.

import { Access } from '../../classfile/access-flags';
import { Version } from '../../classfile/class-file';
import { ConstantTag } from '../../classfile/constant-pool';
import { signatureOf, type Signature } from '../../classfile/descriptors';
import { Mark } from '../../classfile/marks';
import { Opcode } from '../../classfile/opcodes';
import type { JavaMethod } from '../../classes/java-method';
import { defineHiddenClass } from '../../classes/loading';
import { VmLock } from '../../runtime/locks';
import { Kind, slotCount, stackKind } from '../../system/kind';
import type { int } from '../../system/types';

const MAGIC: int = 0xcafebabe | 0;
/** The sizes in a Code attribute, of its limits, its code's length and its two empty tables. */
const CODE_OVERHEAD: int = 12;
const LARGEST_RESULT_SLOTS: int = 2;

/** The constant pool of every forwarder, in order. */
enum Entry {
  ClassName = 1,
  Class,
  SuperclassName,
  Superclass,
  CalleeClassName,
  CalleeClass,
  Name,
  CalleeDescriptor,
  CalleeNameAndType,
  Callee,
  Descriptor,
  CodeName,
  Count,
}

class ByteWriter {
  readonly bytes: int[] = [];

  u1(value: int): ByteWriter {
    this.bytes.push(value & 0xff);
    return this;
  }

  u2(value: int): ByteWriter {
    return this.u1(value >> 8).u1(value);
  }

  u4(value: int): ByteWriter {
    return this.u2(value >> 16).u2(value);
  }

  /** The JDK erases the types of these calls to its own classes, so the text is ASCII. */
  utf8Entry(text: string): ByteWriter {
    this.u1(ConstantTag.Utf8).u2(text.length);
    for (let i = 0; i < text.length; i++) this.u1(text.charCodeAt(i));
    return this;
  }

  toArray(): Uint8Array {
    const array = new Uint8Array(this.bytes.length);
    for (let i = 0; i < array.length; i++) array[i] = this.bytes[i];
    return array;
  }
}

/** Loads and returns each come in a run of five opcodes, for int, long, float, double and reference. */
function typedOpcode(forInt: Opcode, kind: Kind): int {
  switch (stackKind(kind)) {
    case Kind.Int:
      return forInt;
    case Kind.Long:
      return forInt + 1;
    case Kind.Float:
      return forInt + 2;
    case Kind.Double:
      return forInt + 3;
    default:
      return forInt + 4;
  }
}

function forwardingCode(callee: JavaMethod, signature: Signature): int[] {
  const code = new ByteWriter();
  let slot = 0;
  for (const kind of signature.argumentKinds) {
    code.u1(typedOpcode(Opcode.Iload, kind)).u1(slot);
    slot += slotCount(kind);
  }
  code.u1(callee.isStatic ? Opcode.Invokestatic : Opcode.Invokevirtual).u2(Entry.Callee);
  code.u1(signature.resultKind === Kind.Void ? Opcode.Return : typedOpcode(Opcode.Ireturn, signature.resultKind));
  return code.bytes;
}

function writeConstantPool(file: ByteWriter, callee: JavaMethod, descriptor: string): void {
  file.u2(Entry.Count);
  file.utf8Entry(`${callee.holder.name}$Forwarder`).u1(ConstantTag.Class).u2(Entry.ClassName);
  file.utf8Entry('java/lang/Object').u1(ConstantTag.Class).u2(Entry.SuperclassName);
  file.utf8Entry(callee.holder.name).u1(ConstantTag.Class).u2(Entry.CalleeClassName);
  file.utf8Entry(callee.name).utf8Entry(descriptor);
  file.u1(ConstantTag.NameAndType).u2(Entry.Name).u2(Entry.CalleeDescriptor);
  file.u1(ConstantTag.Methodref).u2(Entry.CalleeClass).u2(Entry.CalleeNameAndType);
  file.utf8Entry(callee.isStatic ? descriptor : `(${callee.holder.descriptor}${descriptor.substring(1)}`);
  file.utf8Entry('Code');
}

function writeMethod(file: ByteWriter, callee: JavaMethod, descriptor: string): void {
  const signature = signatureOf(descriptor, !callee.isStatic);
  const code = forwardingCode(callee, signature);
  file
    .u2(Access.Static | Access.Synthetic)
    .u2(Entry.Name)
    .u2(Entry.Descriptor);
  file
    .u2(1)
    .u2(Entry.CodeName)
    .u4(CODE_OVERHEAD + code.length);
  file.u2(Math.max(signature.argumentSlots, LARGEST_RESULT_SLOTS)).u2(signature.argumentSlots).u4(code.length);
  for (const byte of code) file.u1(byte);
  file.u2(0).u2(0); // No handlers and no attributes.
}

/** The forwarder is static, and takes the receiver of `invokeBasic` as its first argument. */
export function forwarderClassFile(callee: JavaMethod, descriptor: string): Uint8Array {
  const file = new ByteWriter();
  file.u4(MAGIC).u2(0).u2(Version.Java17);
  writeConstantPool(file, callee, descriptor);
  file
    .u2(Access.Final | Access.Super)
    .u2(Entry.Class)
    .u2(Entry.Superclass);
  file.u2(0).u2(0).u2(1); // No interfaces, no fields, one method.
  writeMethod(file, callee, descriptor);
  return file.u2(0).toArray();
}

const forwarders = new Map<string, JavaMethod>();
const forwardersLock = new VmLock();

function defineForwarder(callee: JavaMethod, descriptor: string): JavaMethod {
  const forwarder = defineHiddenClass(callee.holder, null, forwarderClassFile(callee, descriptor), false, null)
    .methods[0];
  forwarder.marks |= Mark.ForceInline | Mark.CompiledLambdaForm;
  forwarder.holder.isVerified = true;
  return forwarder;
}

export function forwarderFor(callee: JavaMethod, descriptor: string): JavaMethod {
  const key = `${callee.name}${descriptor}`;
  forwardersLock.lock();
  try {
    const forwarder = forwarders.get(key) ?? defineForwarder(callee, descriptor);
    forwarders.set(key, forwarder);
    return forwarder;
  } finally {
    forwardersLock.unlock();
  }
}
