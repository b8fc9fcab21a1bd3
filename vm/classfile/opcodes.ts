// The instruction set: one row for each opcode, read by everything that reads or writes bytecode.

import { Kind, slotCount } from '../system/kind';
import { toFixedArray, type FixedArray, type int } from '../system/types';

export enum Opcode {
  Nop = 0,
  AconstNull = 1,
  IconstM1 = 2,
  Iconst0 = 3,
  Iconst1 = 4,
  Iconst2 = 5,
  Iconst3 = 6,
  Iconst4 = 7,
  Iconst5 = 8,
  Lconst0 = 9,
  Lconst1 = 10,
  Fconst0 = 11,
  Fconst1 = 12,
  Fconst2 = 13,
  Dconst0 = 14,
  Dconst1 = 15,
  Bipush = 16,
  Sipush = 17,
  Ldc = 18,
  LdcW = 19,
  Ldc2W = 20,
  Iload = 21,
  Lload = 22,
  Fload = 23,
  Dload = 24,
  Aload = 25,
  Iload0 = 26,
  Iload1 = 27,
  Iload2 = 28,
  Iload3 = 29,
  Lload0 = 30,
  Lload1 = 31,
  Lload2 = 32,
  Lload3 = 33,
  Fload0 = 34,
  Fload1 = 35,
  Fload2 = 36,
  Fload3 = 37,
  Dload0 = 38,
  Dload1 = 39,
  Dload2 = 40,
  Dload3 = 41,
  Aload0 = 42,
  Aload1 = 43,
  Aload2 = 44,
  Aload3 = 45,
  Iaload = 46,
  Laload = 47,
  Faload = 48,
  Daload = 49,
  Aaload = 50,
  Baload = 51,
  Caload = 52,
  Saload = 53,
  Istore = 54,
  Lstore = 55,
  Fstore = 56,
  Dstore = 57,
  Astore = 58,
  Istore0 = 59,
  Istore1 = 60,
  Istore2 = 61,
  Istore3 = 62,
  Lstore0 = 63,
  Lstore1 = 64,
  Lstore2 = 65,
  Lstore3 = 66,
  Fstore0 = 67,
  Fstore1 = 68,
  Fstore2 = 69,
  Fstore3 = 70,
  Dstore0 = 71,
  Dstore1 = 72,
  Dstore2 = 73,
  Dstore3 = 74,
  Astore0 = 75,
  Astore1 = 76,
  Astore2 = 77,
  Astore3 = 78,
  Iastore = 79,
  Lastore = 80,
  Fastore = 81,
  Dastore = 82,
  Aastore = 83,
  Bastore = 84,
  Castore = 85,
  Sastore = 86,
  Pop = 87,
  Pop2 = 88,
  Dup = 89,
  DupX1 = 90,
  DupX2 = 91,
  Dup2 = 92,
  Dup2X1 = 93,
  Dup2X2 = 94,
  Swap = 95,
  Iadd = 96,
  Ladd = 97,
  Fadd = 98,
  Dadd = 99,
  Isub = 100,
  Lsub = 101,
  Fsub = 102,
  Dsub = 103,
  Imul = 104,
  Lmul = 105,
  Fmul = 106,
  Dmul = 107,
  Idiv = 108,
  Ldiv = 109,
  Fdiv = 110,
  Ddiv = 111,
  Irem = 112,
  Lrem = 113,
  Frem = 114,
  Drem = 115,
  Ineg = 116,
  Lneg = 117,
  Fneg = 118,
  Dneg = 119,
  Ishl = 120,
  Lshl = 121,
  Ishr = 122,
  Lshr = 123,
  Iushr = 124,
  Lushr = 125,
  Iand = 126,
  Land = 127,
  Ior = 128,
  Lor = 129,
  Ixor = 130,
  Lxor = 131,
  Iinc = 132,
  I2l = 133,
  I2f = 134,
  I2d = 135,
  L2i = 136,
  L2f = 137,
  L2d = 138,
  F2i = 139,
  F2l = 140,
  F2d = 141,
  D2i = 142,
  D2l = 143,
  D2f = 144,
  I2b = 145,
  I2c = 146,
  I2s = 147,
  Lcmp = 148,
  Fcmpl = 149,
  Fcmpg = 150,
  Dcmpl = 151,
  Dcmpg = 152,
  Ifeq = 153,
  Ifne = 154,
  Iflt = 155,
  Ifge = 156,
  Ifgt = 157,
  Ifle = 158,
  IfIcmpeq = 159,
  IfIcmpne = 160,
  IfIcmplt = 161,
  IfIcmpge = 162,
  IfIcmpgt = 163,
  IfIcmple = 164,
  IfAcmpeq = 165,
  IfAcmpne = 166,
  Goto = 167,
  Jsr = 168,
  Ret = 169,
  Tableswitch = 170,
  Lookupswitch = 171,
  Ireturn = 172,
  Lreturn = 173,
  Freturn = 174,
  Dreturn = 175,
  Areturn = 176,
  Return = 177,
  Getstatic = 178,
  Putstatic = 179,
  Getfield = 180,
  Putfield = 181,
  Invokevirtual = 182,
  Invokespecial = 183,
  Invokestatic = 184,
  Invokeinterface = 185,
  Invokedynamic = 186,
  New = 187,
  Newarray = 188,
  Anewarray = 189,
  Arraylength = 190,
  Athrow = 191,
  Checkcast = 192,
  Instanceof = 193,
  Monitorenter = 194,
  Monitorexit = 195,
  Wide = 196,
  Multianewarray = 197,
  Ifnull = 198,
  Ifnonnull = 199,
  GotoW = 200,
  JsrW = 201,
}

/** What follows the opcode in the code. */
export enum Operands {
  None,
  Byte,
  Short,
  Local,
  /** A local variable and a signed amount. */
  Increment,
  /** A one-byte constant pool index. */
  NarrowConstant,
  Constant,
  /** A constant pool index and two bytes that say nothing new. */
  PaddedConstant,
  /** A constant pool index and a count. */
  Dimensions,
  ArrayType,
  Branch,
  WideBranch,
  TableSwitch,
  LookupSwitch,
  Wide,
}

export enum OpcodeFlag {
  None = 0,
  /** Has one branch target. */
  Branches = 1,
  Switches = 2,
  /** Control does not go on to the next instruction. */
  Stops = 4,
  Returns = 8,
  Throws = 16,
  Invokes = 32,
  AccessesField = 64,
  LoadsLocal = 128,
  StoresLocal = 256,
}

/** A length or a stack effect that depends on the operands. */
export const VARIABLE: int = -1;

export class OpcodeInfo {
  /** In bytes, or `VARIABLE`. */
  readonly length: int;
  /** The kinds taken from the stack, deepest first. `Void` stands for one slot of any kind. */
  readonly pops: Kind[] = [];
  readonly pushes: Kind[] = [];
  /** Or `VARIABLE`. */
  readonly poppedSlots: int;
  readonly pushedSlots: int;
  /** The first of `pushes`, or `Void`. */
  readonly pushedKind: Kind;

  constructor(
    readonly opcode: Opcode,
    readonly name: string,
    readonly operands: Operands,
    effect: string,
    readonly flags: int,
    /** The number in the name: the constant of `iconst_2`, the local variable of `aload_2`. */
    readonly implicitOperand: int,
  ) {
    this.length = lengthWith(operands);
    const arrow = effect.indexOf('>');
    this.poppedSlots = arrow < 0 ? VARIABLE : readEffect(effect.substring(0, arrow), this.pops);
    this.pushedSlots = arrow < 0 ? VARIABLE : readEffect(effect.substring(arrow + 1), this.pushes);
    this.pushedKind = this.pushes.length === 0 ? Kind.Void : this.pushes[0];
  }

  /**
   * Whether any of these flags is set.
   * @inline
   */
  has(flags: int): boolean {
    return (this.flags & flags) !== 0;
  }

  get endsBlock(): boolean {
    return this.has(OpcodeFlag.Branches | OpcodeFlag.Stops);
  }
}

function lengthWith(operands: Operands): int {
  switch (operands) {
    case Operands.None:
      return 1;
    case Operands.Byte:
    case Operands.Local:
    case Operands.NarrowConstant:
    case Operands.ArrayType:
      return 2;
    case Operands.Short:
    case Operands.Increment:
    case Operands.Constant:
    case Operands.Branch:
      return 3;
    case Operands.Dimensions:
      return 4;
    case Operands.PaddedConstant:
    case Operands.WideBranch:
      return 5;
    default:
      return VARIABLE;
  }
}

const EFFECT_LETTERS = 'IJFDAx';
const EFFECT_KINDS: Kind[] = [Kind.Int, Kind.Long, Kind.Float, Kind.Double, Kind.Reference, Kind.Void];

/** Adds the kinds that the letters stand for, and returns how many slots they take. */
function readEffect(letters: string, kinds: Kind[]): int {
  let slots = 0;
  for (let i = 0; i < letters.length; i++) {
    const kind = EFFECT_KINDS[EFFECT_LETTERS.indexOf(letters.charAt(i))];
    kinds.push(kind);
    slots += kind === Kind.Void ? 1 : slotCount(kind);
  }
  return slots;
}

function row(
  opcode: Opcode,
  name: string,
  operands: Operands,
  effect: string,
  flags: int = 0,
  implicit: int = 0,
): OpcodeInfo {
  return new OpcodeInfo(opcode, name, operands, effect, flags, implicit);
}

/** In order of opcode. An effect is `popped>pushed`, or `?` where the operands decide. */
export const opcodeTable: readonly OpcodeInfo[] = [
  row(Opcode.Nop, 'nop', Operands.None, '>'),
  row(Opcode.AconstNull, 'aconst_null', Operands.None, '>A'),
  row(Opcode.IconstM1, 'iconst_m1', Operands.None, '>I', OpcodeFlag.None, -1),
  row(Opcode.Iconst0, 'iconst_0', Operands.None, '>I', OpcodeFlag.None, 0),
  row(Opcode.Iconst1, 'iconst_1', Operands.None, '>I', OpcodeFlag.None, 1),
  row(Opcode.Iconst2, 'iconst_2', Operands.None, '>I', OpcodeFlag.None, 2),
  row(Opcode.Iconst3, 'iconst_3', Operands.None, '>I', OpcodeFlag.None, 3),
  row(Opcode.Iconst4, 'iconst_4', Operands.None, '>I', OpcodeFlag.None, 4),
  row(Opcode.Iconst5, 'iconst_5', Operands.None, '>I', OpcodeFlag.None, 5),
  row(Opcode.Lconst0, 'lconst_0', Operands.None, '>J', OpcodeFlag.None, 0),
  row(Opcode.Lconst1, 'lconst_1', Operands.None, '>J', OpcodeFlag.None, 1),
  row(Opcode.Fconst0, 'fconst_0', Operands.None, '>F', OpcodeFlag.None, 0),
  row(Opcode.Fconst1, 'fconst_1', Operands.None, '>F', OpcodeFlag.None, 1),
  row(Opcode.Fconst2, 'fconst_2', Operands.None, '>F', OpcodeFlag.None, 2),
  row(Opcode.Dconst0, 'dconst_0', Operands.None, '>D', OpcodeFlag.None, 0),
  row(Opcode.Dconst1, 'dconst_1', Operands.None, '>D', OpcodeFlag.None, 1),
  row(Opcode.Bipush, 'bipush', Operands.Byte, '>I'),
  row(Opcode.Sipush, 'sipush', Operands.Short, '>I'),
  row(Opcode.Ldc, 'ldc', Operands.NarrowConstant, '>x', OpcodeFlag.Throws),
  row(Opcode.LdcW, 'ldc_w', Operands.Constant, '>x', OpcodeFlag.Throws),
  row(Opcode.Ldc2W, 'ldc2_w', Operands.Constant, '>xx', OpcodeFlag.Throws),
  row(Opcode.Iload, 'iload', Operands.Local, '>I', OpcodeFlag.LoadsLocal),
  row(Opcode.Lload, 'lload', Operands.Local, '>J', OpcodeFlag.LoadsLocal),
  row(Opcode.Fload, 'fload', Operands.Local, '>F', OpcodeFlag.LoadsLocal),
  row(Opcode.Dload, 'dload', Operands.Local, '>D', OpcodeFlag.LoadsLocal),
  row(Opcode.Aload, 'aload', Operands.Local, '>A', OpcodeFlag.LoadsLocal),
  row(Opcode.Iload0, 'iload_0', Operands.None, '>I', OpcodeFlag.LoadsLocal, 0),
  row(Opcode.Iload1, 'iload_1', Operands.None, '>I', OpcodeFlag.LoadsLocal, 1),
  row(Opcode.Iload2, 'iload_2', Operands.None, '>I', OpcodeFlag.LoadsLocal, 2),
  row(Opcode.Iload3, 'iload_3', Operands.None, '>I', OpcodeFlag.LoadsLocal, 3),
  row(Opcode.Lload0, 'lload_0', Operands.None, '>J', OpcodeFlag.LoadsLocal, 0),
  row(Opcode.Lload1, 'lload_1', Operands.None, '>J', OpcodeFlag.LoadsLocal, 1),
  row(Opcode.Lload2, 'lload_2', Operands.None, '>J', OpcodeFlag.LoadsLocal, 2),
  row(Opcode.Lload3, 'lload_3', Operands.None, '>J', OpcodeFlag.LoadsLocal, 3),
  row(Opcode.Fload0, 'fload_0', Operands.None, '>F', OpcodeFlag.LoadsLocal, 0),
  row(Opcode.Fload1, 'fload_1', Operands.None, '>F', OpcodeFlag.LoadsLocal, 1),
  row(Opcode.Fload2, 'fload_2', Operands.None, '>F', OpcodeFlag.LoadsLocal, 2),
  row(Opcode.Fload3, 'fload_3', Operands.None, '>F', OpcodeFlag.LoadsLocal, 3),
  row(Opcode.Dload0, 'dload_0', Operands.None, '>D', OpcodeFlag.LoadsLocal, 0),
  row(Opcode.Dload1, 'dload_1', Operands.None, '>D', OpcodeFlag.LoadsLocal, 1),
  row(Opcode.Dload2, 'dload_2', Operands.None, '>D', OpcodeFlag.LoadsLocal, 2),
  row(Opcode.Dload3, 'dload_3', Operands.None, '>D', OpcodeFlag.LoadsLocal, 3),
  row(Opcode.Aload0, 'aload_0', Operands.None, '>A', OpcodeFlag.LoadsLocal, 0),
  row(Opcode.Aload1, 'aload_1', Operands.None, '>A', OpcodeFlag.LoadsLocal, 1),
  row(Opcode.Aload2, 'aload_2', Operands.None, '>A', OpcodeFlag.LoadsLocal, 2),
  row(Opcode.Aload3, 'aload_3', Operands.None, '>A', OpcodeFlag.LoadsLocal, 3),
  row(Opcode.Iaload, 'iaload', Operands.None, 'AI>I', OpcodeFlag.Throws),
  row(Opcode.Laload, 'laload', Operands.None, 'AI>J', OpcodeFlag.Throws),
  row(Opcode.Faload, 'faload', Operands.None, 'AI>F', OpcodeFlag.Throws),
  row(Opcode.Daload, 'daload', Operands.None, 'AI>D', OpcodeFlag.Throws),
  row(Opcode.Aaload, 'aaload', Operands.None, 'AI>A', OpcodeFlag.Throws),
  row(Opcode.Baload, 'baload', Operands.None, 'AI>I', OpcodeFlag.Throws),
  row(Opcode.Caload, 'caload', Operands.None, 'AI>I', OpcodeFlag.Throws),
  row(Opcode.Saload, 'saload', Operands.None, 'AI>I', OpcodeFlag.Throws),
  row(Opcode.Istore, 'istore', Operands.Local, 'I>', OpcodeFlag.StoresLocal),
  row(Opcode.Lstore, 'lstore', Operands.Local, 'J>', OpcodeFlag.StoresLocal),
  row(Opcode.Fstore, 'fstore', Operands.Local, 'F>', OpcodeFlag.StoresLocal),
  row(Opcode.Dstore, 'dstore', Operands.Local, 'D>', OpcodeFlag.StoresLocal),
  row(Opcode.Astore, 'astore', Operands.Local, 'A>', OpcodeFlag.StoresLocal),
  row(Opcode.Istore0, 'istore_0', Operands.None, 'I>', OpcodeFlag.StoresLocal, 0),
  row(Opcode.Istore1, 'istore_1', Operands.None, 'I>', OpcodeFlag.StoresLocal, 1),
  row(Opcode.Istore2, 'istore_2', Operands.None, 'I>', OpcodeFlag.StoresLocal, 2),
  row(Opcode.Istore3, 'istore_3', Operands.None, 'I>', OpcodeFlag.StoresLocal, 3),
  row(Opcode.Lstore0, 'lstore_0', Operands.None, 'J>', OpcodeFlag.StoresLocal, 0),
  row(Opcode.Lstore1, 'lstore_1', Operands.None, 'J>', OpcodeFlag.StoresLocal, 1),
  row(Opcode.Lstore2, 'lstore_2', Operands.None, 'J>', OpcodeFlag.StoresLocal, 2),
  row(Opcode.Lstore3, 'lstore_3', Operands.None, 'J>', OpcodeFlag.StoresLocal, 3),
  row(Opcode.Fstore0, 'fstore_0', Operands.None, 'F>', OpcodeFlag.StoresLocal, 0),
  row(Opcode.Fstore1, 'fstore_1', Operands.None, 'F>', OpcodeFlag.StoresLocal, 1),
  row(Opcode.Fstore2, 'fstore_2', Operands.None, 'F>', OpcodeFlag.StoresLocal, 2),
  row(Opcode.Fstore3, 'fstore_3', Operands.None, 'F>', OpcodeFlag.StoresLocal, 3),
  row(Opcode.Dstore0, 'dstore_0', Operands.None, 'D>', OpcodeFlag.StoresLocal, 0),
  row(Opcode.Dstore1, 'dstore_1', Operands.None, 'D>', OpcodeFlag.StoresLocal, 1),
  row(Opcode.Dstore2, 'dstore_2', Operands.None, 'D>', OpcodeFlag.StoresLocal, 2),
  row(Opcode.Dstore3, 'dstore_3', Operands.None, 'D>', OpcodeFlag.StoresLocal, 3),
  row(Opcode.Astore0, 'astore_0', Operands.None, 'A>', OpcodeFlag.StoresLocal, 0),
  row(Opcode.Astore1, 'astore_1', Operands.None, 'A>', OpcodeFlag.StoresLocal, 1),
  row(Opcode.Astore2, 'astore_2', Operands.None, 'A>', OpcodeFlag.StoresLocal, 2),
  row(Opcode.Astore3, 'astore_3', Operands.None, 'A>', OpcodeFlag.StoresLocal, 3),
  row(Opcode.Iastore, 'iastore', Operands.None, 'AII>', OpcodeFlag.Throws),
  row(Opcode.Lastore, 'lastore', Operands.None, 'AIJ>', OpcodeFlag.Throws),
  row(Opcode.Fastore, 'fastore', Operands.None, 'AIF>', OpcodeFlag.Throws),
  row(Opcode.Dastore, 'dastore', Operands.None, 'AID>', OpcodeFlag.Throws),
  row(Opcode.Aastore, 'aastore', Operands.None, 'AIA>', OpcodeFlag.Throws),
  row(Opcode.Bastore, 'bastore', Operands.None, 'AII>', OpcodeFlag.Throws),
  row(Opcode.Castore, 'castore', Operands.None, 'AII>', OpcodeFlag.Throws),
  row(Opcode.Sastore, 'sastore', Operands.None, 'AII>', OpcodeFlag.Throws),
  row(Opcode.Pop, 'pop', Operands.None, 'x>'),
  row(Opcode.Pop2, 'pop2', Operands.None, 'xx>'),
  row(Opcode.Dup, 'dup', Operands.None, 'x>xx'),
  row(Opcode.DupX1, 'dup_x1', Operands.None, 'xx>xxx'),
  row(Opcode.DupX2, 'dup_x2', Operands.None, 'xxx>xxxx'),
  row(Opcode.Dup2, 'dup2', Operands.None, 'xx>xxxx'),
  row(Opcode.Dup2X1, 'dup2_x1', Operands.None, 'xxx>xxxxx'),
  row(Opcode.Dup2X2, 'dup2_x2', Operands.None, 'xxxx>xxxxxx'),
  row(Opcode.Swap, 'swap', Operands.None, 'xx>xx'),
  row(Opcode.Iadd, 'iadd', Operands.None, 'II>I'),
  row(Opcode.Ladd, 'ladd', Operands.None, 'JJ>J'),
  row(Opcode.Fadd, 'fadd', Operands.None, 'FF>F'),
  row(Opcode.Dadd, 'dadd', Operands.None, 'DD>D'),
  row(Opcode.Isub, 'isub', Operands.None, 'II>I'),
  row(Opcode.Lsub, 'lsub', Operands.None, 'JJ>J'),
  row(Opcode.Fsub, 'fsub', Operands.None, 'FF>F'),
  row(Opcode.Dsub, 'dsub', Operands.None, 'DD>D'),
  row(Opcode.Imul, 'imul', Operands.None, 'II>I'),
  row(Opcode.Lmul, 'lmul', Operands.None, 'JJ>J'),
  row(Opcode.Fmul, 'fmul', Operands.None, 'FF>F'),
  row(Opcode.Dmul, 'dmul', Operands.None, 'DD>D'),
  row(Opcode.Idiv, 'idiv', Operands.None, 'II>I', OpcodeFlag.Throws),
  row(Opcode.Ldiv, 'ldiv', Operands.None, 'JJ>J', OpcodeFlag.Throws),
  row(Opcode.Fdiv, 'fdiv', Operands.None, 'FF>F'),
  row(Opcode.Ddiv, 'ddiv', Operands.None, 'DD>D'),
  row(Opcode.Irem, 'irem', Operands.None, 'II>I', OpcodeFlag.Throws),
  row(Opcode.Lrem, 'lrem', Operands.None, 'JJ>J', OpcodeFlag.Throws),
  row(Opcode.Frem, 'frem', Operands.None, 'FF>F'),
  row(Opcode.Drem, 'drem', Operands.None, 'DD>D'),
  row(Opcode.Ineg, 'ineg', Operands.None, 'I>I'),
  row(Opcode.Lneg, 'lneg', Operands.None, 'J>J'),
  row(Opcode.Fneg, 'fneg', Operands.None, 'F>F'),
  row(Opcode.Dneg, 'dneg', Operands.None, 'D>D'),
  row(Opcode.Ishl, 'ishl', Operands.None, 'II>I'),
  row(Opcode.Lshl, 'lshl', Operands.None, 'JI>J'),
  row(Opcode.Ishr, 'ishr', Operands.None, 'II>I'),
  row(Opcode.Lshr, 'lshr', Operands.None, 'JI>J'),
  row(Opcode.Iushr, 'iushr', Operands.None, 'II>I'),
  row(Opcode.Lushr, 'lushr', Operands.None, 'JI>J'),
  row(Opcode.Iand, 'iand', Operands.None, 'II>I'),
  row(Opcode.Land, 'land', Operands.None, 'JJ>J'),
  row(Opcode.Ior, 'ior', Operands.None, 'II>I'),
  row(Opcode.Lor, 'lor', Operands.None, 'JJ>J'),
  row(Opcode.Ixor, 'ixor', Operands.None, 'II>I'),
  row(Opcode.Lxor, 'lxor', Operands.None, 'JJ>J'),
  row(Opcode.Iinc, 'iinc', Operands.Increment, '>'),
  row(Opcode.I2l, 'i2l', Operands.None, 'I>J'),
  row(Opcode.I2f, 'i2f', Operands.None, 'I>F'),
  row(Opcode.I2d, 'i2d', Operands.None, 'I>D'),
  row(Opcode.L2i, 'l2i', Operands.None, 'J>I'),
  row(Opcode.L2f, 'l2f', Operands.None, 'J>F'),
  row(Opcode.L2d, 'l2d', Operands.None, 'J>D'),
  row(Opcode.F2i, 'f2i', Operands.None, 'F>I'),
  row(Opcode.F2l, 'f2l', Operands.None, 'F>J'),
  row(Opcode.F2d, 'f2d', Operands.None, 'F>D'),
  row(Opcode.D2i, 'd2i', Operands.None, 'D>I'),
  row(Opcode.D2l, 'd2l', Operands.None, 'D>J'),
  row(Opcode.D2f, 'd2f', Operands.None, 'D>F'),
  row(Opcode.I2b, 'i2b', Operands.None, 'I>I'),
  row(Opcode.I2c, 'i2c', Operands.None, 'I>I'),
  row(Opcode.I2s, 'i2s', Operands.None, 'I>I'),
  row(Opcode.Lcmp, 'lcmp', Operands.None, 'JJ>I'),
  row(Opcode.Fcmpl, 'fcmpl', Operands.None, 'FF>I'),
  row(Opcode.Fcmpg, 'fcmpg', Operands.None, 'FF>I'),
  row(Opcode.Dcmpl, 'dcmpl', Operands.None, 'DD>I'),
  row(Opcode.Dcmpg, 'dcmpg', Operands.None, 'DD>I'),
  row(Opcode.Ifeq, 'ifeq', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.Ifne, 'ifne', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.Iflt, 'iflt', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.Ifge, 'ifge', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.Ifgt, 'ifgt', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.Ifle, 'ifle', Operands.Branch, 'I>', OpcodeFlag.Branches),
  row(Opcode.IfIcmpeq, 'if_icmpeq', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfIcmpne, 'if_icmpne', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfIcmplt, 'if_icmplt', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfIcmpge, 'if_icmpge', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfIcmpgt, 'if_icmpgt', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfIcmple, 'if_icmple', Operands.Branch, 'II>', OpcodeFlag.Branches),
  row(Opcode.IfAcmpeq, 'if_acmpeq', Operands.Branch, 'AA>', OpcodeFlag.Branches),
  row(Opcode.IfAcmpne, 'if_acmpne', Operands.Branch, 'AA>', OpcodeFlag.Branches),
  row(Opcode.Goto, 'goto', Operands.Branch, '>', OpcodeFlag.Branches | OpcodeFlag.Stops),
  row(Opcode.Jsr, 'jsr', Operands.Branch, '>A', OpcodeFlag.Branches | OpcodeFlag.Stops),
  row(Opcode.Ret, 'ret', Operands.Local, '>', OpcodeFlag.Stops),
  row(Opcode.Tableswitch, 'tableswitch', Operands.TableSwitch, 'I>', OpcodeFlag.Switches | OpcodeFlag.Stops),
  row(Opcode.Lookupswitch, 'lookupswitch', Operands.LookupSwitch, 'I>', OpcodeFlag.Switches | OpcodeFlag.Stops),
  row(Opcode.Ireturn, 'ireturn', Operands.None, 'I>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Lreturn, 'lreturn', Operands.None, 'J>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Freturn, 'freturn', Operands.None, 'F>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Dreturn, 'dreturn', Operands.None, 'D>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Areturn, 'areturn', Operands.None, 'A>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Return, 'return', Operands.None, '>', OpcodeFlag.Returns | OpcodeFlag.Stops),
  row(Opcode.Getstatic, 'getstatic', Operands.Constant, '?', OpcodeFlag.AccessesField | OpcodeFlag.Throws),
  row(Opcode.Putstatic, 'putstatic', Operands.Constant, '?', OpcodeFlag.AccessesField | OpcodeFlag.Throws),
  row(Opcode.Getfield, 'getfield', Operands.Constant, '?', OpcodeFlag.AccessesField | OpcodeFlag.Throws),
  row(Opcode.Putfield, 'putfield', Operands.Constant, '?', OpcodeFlag.AccessesField | OpcodeFlag.Throws),
  row(Opcode.Invokevirtual, 'invokevirtual', Operands.Constant, '?', OpcodeFlag.Invokes | OpcodeFlag.Throws),
  row(Opcode.Invokespecial, 'invokespecial', Operands.Constant, '?', OpcodeFlag.Invokes | OpcodeFlag.Throws),
  row(Opcode.Invokestatic, 'invokestatic', Operands.Constant, '?', OpcodeFlag.Invokes | OpcodeFlag.Throws),
  row(Opcode.Invokeinterface, 'invokeinterface', Operands.PaddedConstant, '?', OpcodeFlag.Invokes | OpcodeFlag.Throws),
  row(Opcode.Invokedynamic, 'invokedynamic', Operands.PaddedConstant, '?', OpcodeFlag.Invokes | OpcodeFlag.Throws),
  row(Opcode.New, 'new', Operands.Constant, '>A', OpcodeFlag.Throws),
  row(Opcode.Newarray, 'newarray', Operands.ArrayType, 'I>A', OpcodeFlag.Throws),
  row(Opcode.Anewarray, 'anewarray', Operands.Constant, 'I>A', OpcodeFlag.Throws),
  row(Opcode.Arraylength, 'arraylength', Operands.None, 'A>I', OpcodeFlag.Throws),
  row(Opcode.Athrow, 'athrow', Operands.None, 'A>', OpcodeFlag.Throws | OpcodeFlag.Stops),
  row(Opcode.Checkcast, 'checkcast', Operands.Constant, 'A>A', OpcodeFlag.Throws),
  row(Opcode.Instanceof, 'instanceof', Operands.Constant, 'A>I', OpcodeFlag.Throws),
  row(Opcode.Monitorenter, 'monitorenter', Operands.None, 'A>', OpcodeFlag.Throws),
  row(Opcode.Monitorexit, 'monitorexit', Operands.None, 'A>', OpcodeFlag.Throws),
  row(Opcode.Wide, 'wide', Operands.Wide, '?'),
  row(Opcode.Multianewarray, 'multianewarray', Operands.Dimensions, '?', OpcodeFlag.Throws),
  row(Opcode.Ifnull, 'ifnull', Operands.Branch, 'A>', OpcodeFlag.Branches),
  row(Opcode.Ifnonnull, 'ifnonnull', Operands.Branch, 'A>', OpcodeFlag.Branches),
  row(Opcode.GotoW, 'goto_w', Operands.WideBranch, '>', OpcodeFlag.Branches | OpcodeFlag.Stops),
  row(Opcode.JsrW, 'jsr_w', Operands.WideBranch, '>A', OpcodeFlag.Branches | OpcodeFlag.Stops),
];

const infoByOpcode: FixedArray<OpcodeInfo> = toFixedArray(opcodeTable);

/** @inline */
export function opcodeInfo(opcode: Opcode): OpcodeInfo {
  return infoByOpcode[opcode];
}

export function opcodeNamed(name: string): OpcodeInfo | null {
  for (const info of opcodeTable) if (info.name === name) return info;
  return null;
}

/** The element kinds of `newarray`, whose operand counts from `FIRST_ARRAY_TYPE`. */
export const ARRAY_TYPE_KINDS: readonly Kind[] = [
  Kind.Boolean,
  Kind.Char,
  Kind.Float,
  Kind.Double,
  Kind.Byte,
  Kind.Short,
  Kind.Int,
  Kind.Long,
];
export const FIRST_ARRAY_TYPE: int = 4;
