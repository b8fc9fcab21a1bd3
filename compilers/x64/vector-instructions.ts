// The instruction for each vector operation and kind of lane. One row serves for 128 and 256 bits, and for the older
// two-operand encoding as well as for AVX's.

import { Feature, featuresNamed, includesFeatures, NO_FEATURES } from '../../vm/system/features';
import { Kind } from '../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../vm/system/types';
import type { CompilationRequest } from '../interface/request';
import { LANE_LETTERS, VECTOR_OP_NAMES, vectorCode, VectorOp } from '../optimizer/ir/vectors';

/** Where an instruction has its operands. With `hasImmediate`, one more follows, which must be a constant. */
export enum Shape {
  /** target = target ^ target */
  Clear,
  /** target = op(source) */
  Unary,
  /** Likewise, but the source is narrower than a vector, so in memory it needs no alignment. */
  Widening,
  /** target = op(source), with the two the other way round in the encoding. */
  Reversed,
  /** target = op(left, right) */
  Binary,
  /** Likewise, with no AVX form. A third operand is in xmm0. */
  Legacy,
  /** target = op(source, count), where a constant count has an encoding of its own. */
  Shift,
  /** target = op(target, left, right) */
  Accumulate,
  /** target = op(target, source), in general registers. */
  General,
}

export class VectorInstruction {
  prefix: int = 0;
  /** With its escape bytes. */
  opcode: int = 0;
  /** The W bit. */
  isWide: boolean = false;
  hasImmediate: boolean = false;
  /** Of a shift by a constant. */
  constantOpcode: int = 0;
  extension: int = 0;
  features: int = NO_FEATURES;

  constructor(
    readonly mnemonic: string,
    readonly shape: Shape,
  ) {}
}

// The lanes are Java's descriptor letters, with Z for unsigned bytes. An encoding is a prefix, an opcode, and perhaps
// W, ib for an immediate, and the opcode/extension of a shift by a constant.
/** @hostedOnly */
const TABLE = `
  Add                ZB  paddb           Binary      66 0ffc
  Add                CS  paddw           Binary      66 0ffd
  Add                I   paddd           Binary      66 0ffe
  Add                J   paddq           Binary      66 0fd4
  Add                F   addps           Binary      00 0f58
  Add                D   addpd           Binary      66 0f58
  Subtract           ZB  psubb           Binary      66 0ff8
  Subtract           CS  psubw           Binary      66 0ff9
  Subtract           I   psubd           Binary      66 0ffa
  Subtract           J   psubq           Binary      66 0ffb
  Subtract           F   subps           Binary      00 0f5c
  Subtract           D   subpd           Binary      66 0f5c
  Multiply           CS  pmullw          Binary      66 0fd5
  Multiply           I   pmulld          Binary      66 0f3840
  Multiply           F   mulps           Binary      00 0f59
  Multiply           D   mulpd           Binary      66 0f59
  Divide             F   divps           Binary      00 0f5e
  Divide             D   divpd           Binary      66 0f5e
  Minimum            Z   pminub          Binary      66 0fda
  Minimum            B   pminsb          Binary      66 0f3838
  Minimum            C   pminuw          Binary      66 0f383a
  Minimum            S   pminsw          Binary      66 0fea
  Minimum            I   pminsd          Binary      66 0f3839
  Maximum            Z   pmaxub          Binary      66 0fde
  Maximum            B   pmaxsb          Binary      66 0f383c
  Maximum            C   pmaxuw          Binary      66 0f383e
  Maximum            S   pmaxsw          Binary      66 0fee
  Maximum            I   pmaxsd          Binary      66 0f383d
  Equal              ZB  pcmpeqb         Binary      66 0f74
  Equal              CS  pcmpeqw         Binary      66 0f75
  Equal              I   pcmpeqd         Binary      66 0f76
  Equal              J   pcmpeqq         Binary      66 0f3829
  Greater            B   pcmpgtb         Binary      66 0f64
  Greater            S   pcmpgtw         Binary      66 0f65
  Greater            I   pcmpgtd         Binary      66 0f66
  Greater            J   pcmpgtq         Binary      66 0f3837
  CompareFloats      F   cmpps           Binary      00 0fc2 ib
  CompareFloats      D   cmppd           Binary      66 0fc2 ib
  InterleaveLow      ZB  punpcklbw       Binary      66 0f60
  InterleaveLow      CS  punpcklwd       Binary      66 0f61
  InterleaveLow      IF  punpckldq       Binary      66 0f62
  InterleaveLow      JD  punpcklqdq      Binary      66 0f6c
  InterleaveHigh     ZB  punpckhbw       Binary      66 0f68
  InterleaveHigh     CS  punpckhwd       Binary      66 0f69
  InterleaveHigh     IF  punpckhdq       Binary      66 0f6a
  InterleaveHigh     JD  punpckhqdq      Binary      66 0f6d
  PackUnsigned       S   packuswb        Binary      66 0f67
  PackUnsigned       I   packusdw        Binary      66 0f382b
  MultiplyAddPairs   B   pmaddubsw       Binary      66 0f3804
  MultiplyAddPairs   S   pmaddwd         Binary      66 0ff5
  MultiplyHigh       C   pmulhuw         Binary      66 0fe4
  ShiftLeft          CS  psllw           Shift       66 0ff1 0f71/6
  ShiftLeft          I   pslld           Shift       66 0ff2 0f72/6
  ShiftLeft          J   psllq           Shift       66 0ff3 0f73/6
  ShiftRight         S   psraw           Shift       66 0fe1 0f71/4
  ShiftRight         I   psrad           Shift       66 0fe2 0f72/4
  ShiftRightUnsigned CS  psrlw           Shift       66 0fd1 0f71/2
  ShiftRightUnsigned I   psrld           Shift       66 0fd2 0f72/2
  ShiftRightUnsigned J   psrlq           Shift       66 0fd3 0f73/2
  SquareRoot         F   sqrtps          Unary       00 0f51
  SquareRoot         D   sqrtpd          Unary       66 0f51
  Absolute           B   pabsb           Unary       66 0f381c
  Absolute           S   pabsw           Unary       66 0f381d
  Absolute           I   pabsd           Unary       66 0f381e
  ToFloat            I   cvtdq2ps        Unary       00 0f5b
  ToFloat            D   cvtpd2ps        Unary       66 0f5a
  SignBits           ZB  pmovmskb        Unary       66 0fd7
  SignBits           IF  movmskps        Unary       00 0f50
  SignBits           JD  movmskpd        Unary       66 0f50
  ToDouble           I   cvtdq2pd        Widening    f3 0fe6
  ToDouble           F   cvtps2pd        Widening    00 0f5a
  WidenToShort       Z   pmovzxbw        Widening    66 0f3830
  WidenToShort       B   pmovsxbw        Widening    66 0f3820
  WidenToInt         Z   pmovzxbd        Widening    66 0f3831
  WidenToInt         B   pmovsxbd        Widening    66 0f3821
  WidenToInt         C   pmovzxwd        Widening    66 0f3833
  WidenToInt         S   pmovsxwd        Widening    66 0f3823
  WidenToLong        C   pmovzxwq        Widening    66 0f3834
  WidenToLong        S   pmovsxwq        Widening    66 0f3824
  WidenToLong        I   pmovsxdq        Widening    66 0f3825
  Spread             ZB  pbroadcastb     Widening    66 0f3878 Avx2
  Spread             CS  pbroadcastw     Widening    66 0f3879 Avx2
  Spread             IF  pbroadcastd     Widening    66 0f3858 Avx2
  Spread             JD  pbroadcastq     Widening    66 0f3859 Avx2
  FromScalar         I   movd            Widening    66 0f6e
  FromScalar         J   movq            Widening    66 0f6e W
  ToScalar           FD  movaps          Reversed    00 0f29
  Extract            Z   pextrb          Reversed    66 0f3a14 ib
  Extract            C   pextrw          Reversed    66 0f3a15 ib
  Extract            I   pextrd          Reversed    66 0f3a16 ib
  Extract            J   pextrq          Reversed    66 0f3a16 W ib
  Insert             I   pinsrd          Binary      66 0f3a22 ib
  Insert             J   pinsrq          Binary      66 0f3a22 W ib
  FusedMultiplyAdd   F   fmadd231ss      Accumulate  66 0f38b9 Fma
  FusedMultiplyAdd   D   fmadd231sd      Accumulate  66 0f38b9 W Fma
  FusedMultiplyAddLanes F fmadd231ps     Accumulate  66 0f38b8 Fma
  FusedMultiplyAddLanes D fmadd231pd     Accumulate  66 0f38b8 W Fma
  Round              D   roundpd         Unary       66 0f3a09 ib
  Crc32c             B   crc32           General     f2 0f38f0
  Crc32c             J   crc32           General     f2 0f38f1 W
  Zero               V   pxor            Clear       66 0fef
  And                V   pand            Binary      66 0fdb
  Or                 V   por             Binary      66 0feb
  Xor                V   pxor            Binary      66 0fef
  AndNot             V   pandn           Binary      66 0fdf
  LowerHalf          V   movaps          Reversed    00 0f29
  UpperHalf          V   extracti128     Reversed    66 0f3a39 Avx2
  ShuffleBytes       V   pshufb          Binary      66 0f3800
  ShuffleInts        V   pshufd          Unary       66 0f70 ib
  ShuffleLongs       V   permq           Unary       66 0f3a00 W ib Avx2
  ShiftBytesLeft     V   pslldq          Shift       66 0 0f73/7
  ShiftBytesRight    V   psrldq          Shift       66 0 0f73/3
  AlignBytes         V   palignr         Binary      66 0f3a0f ib
  SumDistances       V   psadbw          Binary      66 0ff6
  CarrylessMultiply  V   pclmulqdq       Binary      66 0f3a44 ib Clmul
  AesEncrypt         V   aesenc          Binary      66 0f38dc Aes
  AesEncryptLast     V   aesenclast      Binary      66 0f38dd Aes
  AesDecrypt         V   aesdec          Binary      66 0f38de Aes
  AesDecryptLast     V   aesdeclast      Binary      66 0f38df Aes
  Sha1Rounds         V   sha1rnds4       Legacy      00 0f3acc ib Sha
  Sha1NextE          V   sha1nexte       Legacy      00 0f38c8 Sha
  Sha1Message1       V   sha1msg1        Legacy      00 0f38c9 Sha
  Sha1Message2       V   sha1msg2        Legacy      00 0f38ca Sha
  Sha256Rounds       V   sha256rnds2     Legacy      00 0f38cb Sha
  Sha256Message1     V   sha256msg1      Legacy      00 0f38cc Sha
  Sha256Message2     V   sha256msg2      Legacy      00 0f38cd Sha
`;

/** Indexed by `vectorCode`. */
const INSTRUCTIONS: FixedArray<VectorInstruction | null> = newFixedArray<VectorInstruction | null>(
  vectorCode(VECTOR_OP_NAMES.length, Kind.Void),
);

/** @hostedOnly */
function defineRow([op, lanes, mnemonic, shape, prefix, opcode, ...options]: string[]): void {
  const row = new VectorInstruction(mnemonic, Shape[shape as keyof typeof Shape]);
  row.prefix = Number.parseInt(prefix, 16);
  row.opcode = Number.parseInt(opcode, 16);
  for (const option of options) {
    if (option === 'W') row.isWide = true;
    else if (option === 'ib') row.hasImmediate = true;
    else if (!option.includes('/')) row.features = featuresNamed(option);
    else [row.constantOpcode, row.extension] = option.split('/').map((part) => Number.parseInt(part, 16));
  }
  for (const letter of lanes) INSTRUCTIONS[vectorCode(VECTOR_OP_NAMES.indexOf(op), LANE_LETTERS.indexOf(letter))] = row;
}

for (const line of TABLE.trim().split('\n')) defineRow(line.trim().split(/\s+/));

export function vectorInstructionFor(op: VectorOp, lane: Kind): VectorInstruction | null {
  return INSTRUCTIONS[vectorCode(op, lane)];
}

/** Whether every processor has an instruction for it, at every size of vector that the processor has. */
export function supportsVector(op: VectorOp, lane: Kind): boolean {
  const row = vectorInstructionFor(op, lane);
  return row !== null && row.features === NO_FEATURES;
}

export function widestVector(request: CompilationRequest): Kind {
  return includesFeatures(request.features, Feature.Avx2) ? Kind.Vector256 : Kind.Vector128;
}
