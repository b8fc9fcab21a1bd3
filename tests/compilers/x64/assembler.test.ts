import { Decoder, DecoderOptions, Mnemonic, OpKind, RegisterExt } from 'iced-x86';
import { expect, test } from 'vitest';
import {
  Arithmetic,
  Assembler,
  at,
  atAbsolute,
  atIndex,
  atPatchable,
  atRip,
  BitOperation,
  direct,
  directFloat,
  FloatArithmetic,
  FloatLogic,
  Label,
  Rounding,
  Shift,
  Unary,
} from '../../../compilers/x64/assembler';
import { ConditionCode, FloatRegister, NO_REGISTER, Register, Width } from '../../../compilers/x64/registers';
import { KIND_NAMES } from '../../../compilers/optimizer/ir/printer';
import { VECTOR_OP_NAMES } from '../../../compilers/optimizer/ir/vectors';
import { Shape, vectorInstructionFor } from '../../../compilers/x64/vector-instructions';
import { Feature, featuresNamed } from '../../../vm/system/features';
import { lengthOfAccess, registerLoadedBy } from '../../../vm/runtime/memory-access';
import { attachBytes } from '../../vm/runtime/attached-bytes';
import { disassemble } from './support/disassembly';

const { Rax, Rcx, Rsp, Rbp, Rsi, Rdi, R9, R12, R13 } = Register;
const { Xmm1, Xmm9 } = FloatRegister;
const { Byte, Word, Dword, Qword, Xmm, Ymm } = Width;

function decode(write: (assembler: Assembler) => void): string {
  const assembler = new Assembler(0);
  write(assembler);
  return disassemble(assembler.toBytes()).join('; ');
}

const FORMS: [string, (a: Assembler) => void][] = [
  ['mov r9,rax', (a) => a.move(Qword, R9, Rax)],
  ['mov sil,byte ptr [rax]', (a) => a.load(Byte, Rsi, at(Rax))],
  ['mov word ptr [r12+8],r9w', (a) => a.store(Word, at(R12, 8), R9)],
  ['mov byte ptr [rax],dil', (a) => a.store(Byte, at(Rax), Rdi)],
  ['mov eax,dword ptr [1000h]', (a) => a.load(Dword, Rax, atAbsolute(0x1000))],
  ['mov eax,dword ptr [r9*4+10h]', (a) => a.load(Dword, Rax, atIndex(NO_REGISTER, R9, 2, 16))],
  ['mov rax,qword ptr [rip+20h]', (a) => a.load(Qword, Rax, atRip(32))],
  ['mov r9d,5', (a) => a.moveImmediate(R9, 5)],
  ['mov qword ptr [rax],-1', (a) => a.storeImmediate(Qword, at(Rax), -1)],
  ['mov word ptr [rax],300h', (a) => a.storeImmediate(Word, at(Rax), 0x300)],
  ['mov byte ptr [rax],7', (a) => a.storeImmediate(Byte, at(Rax), 7)],
  ['xor r9d,r9d', (a) => a.clear(R9)],
  ['movzx eax,sil', (a) => a.zeroExtend(Byte, Rax, direct(Rsi))],
  ['movzx eax,word ptr [rsi]', (a) => a.zeroExtend(Word, Rax, at(Rsi))],
  ['mov eax,esi', (a) => a.zeroExtend(Dword, Rax, direct(Rsi))],
  ['movsx eax,dil', (a) => a.signExtend(Byte, Dword, Rax, direct(Rdi))],
  ['movsx rax,di', (a) => a.signExtend(Word, Qword, Rax, direct(Rdi))],
  ['movsxd r9,edi', (a) => a.signExtend(Dword, Qword, R9, direct(Rdi))],
  ['lea eax,[rsi+rdi]', (a) => a.loadAddress(Dword, Rax, atIndex(Rsi, Rdi, 0))],
  ['cmovl rax,r9', (a) => a.moveIf(ConditionCode.Less, Qword, Rax, direct(R9))],
  ['seta sil', (a) => a.setIf(ConditionCode.Above, Rsi)],
  ['push r12', (a) => a.push(R12)],
  ['push qword ptr [rbp-8]', (a) => a.pushMemory(at(Rbp, -8))],
  ['push 200h', (a) => a.pushImmediate(512)],
  ['pop rbp', (a) => a.pop(Rbp)],
  ['pop qword ptr [r13]', (a) => a.popMemory(at(R13))],
  ['rep movsq qword ptr [rdi],qword ptr [rsi]', (a) => a.repeatMove(Qword)],
  ['rep movsb byte ptr [rdi],byte ptr [rsi]', (a) => a.repeatMove(Byte)],
  ['sbb rax,qword ptr [rsp]', (a) => a.arithmetic(Arithmetic.SubtractWithBorrow, Qword, Rax, at(Rsp))],
  ['or dword ptr [rax],r9d', (a) => a.arithmeticToMemory(Arithmetic.Or, Dword, at(Rax), R9)],
  ['add rsp,-80h', (a) => a.arithmeticImmediate(Arithmetic.Add, Qword, direct(Rsp), -128)],
  ['and ecx,80h', (a) => a.arithmeticImmediate(Arithmetic.And, Dword, direct(Rcx), 128)],
  ['cmp sil,1', (a) => a.arithmeticImmediate(Arithmetic.Compare, Byte, direct(Rsi), 1)],
  ['cmp word ptr [rax],300h', (a) => a.arithmeticImmediate(Arithmetic.Compare, Word, at(Rax), 0x300)],
  ['xor rcx,0', (a) => a.arithmeticPatchable(Arithmetic.Xor, Qword, direct(Rcx), 0)],
  ['test rsi,r9', (a) => a.test(Qword, direct(Rsi), R9)],
  ['test byte ptr [rax],4', (a) => a.testImmediate(Byte, at(Rax), 4)],
  ['imul r9d,eax', (a) => a.multiply(Dword, R9, direct(Rax))],
  ['imul rax,rsi,1Fh', (a) => a.multiplyImmediate(Qword, Rax, direct(Rsi), 31)],
  ['imul eax,esi,100h', (a) => a.multiplyImmediate(Dword, Rax, direct(Rsi), 256)],
  ['idiv r9', (a) => a.unary(Unary.Divide, Qword, direct(R9))],
  ['cdq', (a) => a.extendSignIntoRdx(Dword)],
  ['cqo', (a) => a.extendSignIntoRdx(Qword)],
  ['sar r9d,3', (a) => a.shiftImmediate(Shift.Right, Dword, direct(R9), 3)],
  ['rol rax,cl', (a) => a.shiftByCl(Shift.RotateLeft, Qword, direct(Rax))],
  ['btc rax,3Fh', (a) => a.bitOperation(BitOperation.Complement, Qword, direct(Rax), 63)],
  ['bsf eax,r9d', (a) => a.findLowestBit(Dword, Rax, direct(R9))],
  ['bsr rax,r9', (a) => a.findHighestBit(Qword, Rax, direct(R9))],
  ['popcnt r9,rax', (a) => a.countBits(Qword, R9, direct(Rax))],
  ['bswap r9d', (a) => a.reverseBytes(Dword, R9)],
  ['lock xadd dword ptr [rax],ecx', (a) => [a.lock(), a.exchangeAndAdd(Dword, at(Rax), Rcx)]],
  ['lock cmpxchg qword ptr [r9],rcx', (a) => [a.lock(), a.compareAndExchange(Qword, at(R9), Rcx)]],
  ['prefetcht0 byte ptr [r9]', (a) => a.prefetch(at(R9))],
  ['pause; leave; ret; ud2; int3', (a) => [a.pause(), a.leave(), a.ret(), a.trap(), a.breakpoint()]],
  ['jmp 15h', (a) => a.jumpRelative(16)],
  ['jne 16h', (a) => a.jumpRelativeIf(ConditionCode.NotEqual, 16)],
  ['call 15h', (a) => a.callRelative(16)],
  ['jmp r9', (a) => a.jumpThrough(direct(R9))],
  ['call qword ptr [rax+18h]', (a) => a.callThrough(at(Rax, 24))],
  ['movaps xmm9,xmm1', (a) => a.moveFloat(Xmm9, Xmm1)],
  ['movss xmm9,dword ptr [r9]', (a) => a.loadFloat(Dword, Xmm9, at(R9))],
  ['movsd qword ptr [rax],xmm9', (a) => a.storeFloat(Qword, at(Rax), Xmm9)],
  ['movups xmm1,xmmword ptr [rax]', (a) => a.loadFloat(Xmm, Xmm1, at(Rax))],
  ['movups xmmword ptr [rax],xmm9', (a) => a.storeFloat(Xmm, at(Rax), Xmm9)],
  ['movq xmm9,rax', (a) => a.moveBitsToFloat(Qword, Xmm9, Rax)],
  ['movd r9d,xmm1', (a) => a.moveBitsFromFloat(Dword, R9, Xmm1)],
  ['xorps xmm9,xmm9', (a) => a.clearFloat(Xmm9)],
  ['divsd xmm1,xmm9', (a) => a.floatArithmetic(FloatArithmetic.Divide, Qword, Xmm1, directFloat(Xmm9))],
  ['cvtss2sd xmm1,xmm1', (a) => a.floatArithmetic(FloatArithmetic.ChangeWidth, Dword, Xmm1, directFloat(Xmm1))],
  ['andnps xmm1,xmm9', (a) => a.floatLogic(FloatLogic.AndNot, Xmm1, Xmm9)],
  ['ucomiss xmm1,xmm9', (a) => a.compareFloats(Dword, Xmm1, directFloat(Xmm9))],
  ['ucomisd xmm9,qword ptr [rax]', (a) => a.compareFloats(Qword, Xmm9, at(Rax))],
  ['roundsd xmm9,xmm1,9', (a) => a.round(Rounding.Down, Qword, Xmm9, directFloat(Xmm1))],
  ['roundss xmm1,xmm1,0Ah', (a) => a.round(Rounding.Up, Dword, Xmm1, directFloat(Xmm1))],
  ['cvtsi2ss xmm1,r9', (a) => a.integerToFloat(Qword, Dword, Xmm1, direct(R9))],
  ['cvttsd2si eax,xmm9', (a) => a.floatToInteger(Qword, Dword, Rax, directFloat(Xmm9))],
  ['shlx r9,rax,rsi', (a) => a.shiftBy(Shift.Left, Qword, R9, direct(Rax), Rsi)],
  ['sarx eax,dword ptr [r9],r12d', (a) => a.shiftBy(Shift.Right, Dword, Rax, at(R9), R12)],
  ['shrx eax,r9d,ecx', (a) => a.shiftBy(Shift.RightUnsigned, Dword, Rax, direct(R9), Rcx)],
  ['rorx r9,rax,7', (a) => a.rotateRight(Qword, R9, direct(Rax), 7)],
  ['andn eax,r9d,esi', (a) => a.andNot(Dword, Rax, R9, direct(Rsi))],
  ['tzcnt r9,rax', (a) => a.countTrailingZeros(Qword, R9, direct(Rax))],
  ['lzcnt eax,r9d', (a) => a.countLeadingZeros(Dword, Rax, direct(R9))],
  ['cpuid; xgetbv; vzeroupper', (a) => [a.identifyProcessor(), a.readExtendedControl(), a.clearUpperHalves()]],
];

const AVX_FORMS: [string, (a: Assembler) => void][] = [
  ['vmovaps ymm9,ymm1', (a) => a.moveFloat(Xmm9, Xmm1, Ymm)],
  ['vmovups ymm1,ymmword ptr [r9+r12*4]', (a) => a.loadFloat(Ymm, Xmm1, atIndex(R9, R12, 2))],
  ['vmovups xmmword ptr [rax],xmm9', (a) => a.storeFloat(Xmm, at(Rax), Xmm9)],
  ['vmovsd xmm9,qword ptr [rip+20h]', (a) => a.loadFloat(Qword, Xmm9, atRip(32))],
  ['vmovss dword ptr [1000h],xmm1', (a) => a.storeFloat(Dword, atAbsolute(0x1000), Xmm1)],
  ['vmovq xmm9,rax', (a) => a.moveBitsToFloat(Qword, Xmm9, Rax)],
  ['vmovd r9d,xmm1', (a) => a.moveBitsFromFloat(Dword, R9, Xmm1)],
  ['vxorps xmm9,xmm9,xmm9', (a) => a.clearFloat(Xmm9)],
  [
    'vdivsd xmm1,xmm9,qword ptr [rax]',
    (a) => a.floatArithmeticInto(FloatArithmetic.Divide, Qword, Xmm1, Xmm9, at(Rax)),
  ],
  ['vucomiss xmm1,xmm9', (a) => a.compareFloats(Dword, Xmm1, directFloat(Xmm9))],
  ['vroundsd xmm9,xmm9,xmm1,9', (a) => a.round(Rounding.Down, Qword, Xmm9, directFloat(Xmm1))],
  ['vcvtsi2ss xmm1,xmm1,r9', (a) => a.integerToFloat(Qword, Dword, Xmm1, direct(R9))],
  ['vcvttsd2si eax,xmm9', (a) => a.floatToInteger(Qword, Dword, Rax, directFloat(Xmm9))],
];

test.each(FORMS)('%s', (text, write) => {
  expect(decode(write)).toBe(text);
});

test.each(AVX_FORMS)('%s', (text, write) => {
  expect(decode((a) => [(a.usesAvx = true), write(a)])).toBe(text);
});

test.each([false, true])('every vector instruction, with AVX %s', (usesAvx) => {
  const rows = VECTOR_OP_NAMES.flatMap((_, op) => KIND_NAMES.map((_, lane) => vectorInstructionFor(op, lane)));
  for (const row of new Set(rows)) {
    if (row === null || (!usesAvx && (row.features & Feature.Avx) !== 0)) continue;
    const name =
      usesAvx && row.shape !== Shape.Legacy && row.shape !== Shape.General ? `v${row.mnemonic}` : row.mnemonic;
    const width = row.features === featuresNamed('Avx2') ? Ymm : Xmm;
    const write = (a: Assembler) => {
      a.vector(row, width, Xmm9, 0, direct(R12));
      if (row.hasImmediate || row.mnemonic === 'extracti128') a.emitByte(1);
    };
    const shift = (a: Assembler) => a.shiftVector(row, width, Xmm9, Xmm9, 3);
    const decodeWith = (form: (a: Assembler) => void) => decode((a) => [(a.usesAvx = usesAvx), form(a)]);
    if (row.opcode !== 0) expect(decodeWith(write)).toMatch(new RegExp(`^${name} (?=[^;]*9)[^;]*12[^;]*$`));
    if (row.shape === Shape.Shift) expect(decodeWith(shift)).toBe(`${name} ${usesAvx ? 'xmm9,' : ''}xmm9,3`);
  }
});

test('every base, index, scale and size of displacement', () => {
  const name = (register: number) => Register[register].toLowerCase();
  for (let base = 0; base < 16; base++) {
    for (const [displacement, suffix] of [
      [0, ''],
      [-128, '-80h'],
      [128, '+80h'],
    ] as const) {
      expect(decode((a) => a.loadAddress(Qword, R9, at(base, displacement)))).toBe(`lea r9,[${name(base)}${suffix}]`);
      for (let index = 0; index < 16; index++) {
        if (index === Rsp) continue;
        const shift = (base + index) & 3;
        const scaled = shift === 0 ? name(index) : `${name(index)}*${1 << shift}`;
        const text = decode((a) => a.loadAddress(Qword, Rax, atIndex(base, index, shift, displacement)));
        expect(text).toBe(`lea rax,[${name(base)}+${scaled}${suffix}]`);
      }
    }
  }
  expect(() => decode((a) => a.load(Qword, Rax, atIndex(Rax, Rsp, 0)))).toThrow('rsp cannot be an index');
});

// The JavaScript build of the formatter prints only the low half of an immediate.
test('a 64-bit immediate', () => {
  const assembler = new Assembler();
  assembler.moveImmediate64(R9, 1, 2);
  expect(disassemble(assembler.toBytes())).toEqual([expect.stringMatching(/^mov r9,/)]);
  expect(new Decoder(64, assembler.toBytes(), DecoderOptions.None).decode().immediate64).toBe(0x200000001n);
});

test('a patchable displacement takes four bytes', () => {
  const assembler = new Assembler();
  assembler.storeImmediate(Dword, atPatchable(Rax), 1);
  assembler.patchInt(assembler.lastDisplacementOffset, 0x12345);
  expect(disassemble(assembler.toBytes())).toEqual(['mov dword ptr [rax+12345h],1']);
});

test('labels are reached from before and after', () => {
  const text = decode((a) => {
    const label = new Label();
    a.jumpShort(label);
    a.jumpShortIf(ConditionCode.Sign, label);
    a.jump(label);
    a.call(label);
    a.loadLabelAddress(Rax, label);
    a.bind(label);
    a.jumpIf(ConditionCode.Equal, label);
  });
  expect(text).toBe('jmp short 15h; js short 15h; jmp 15h; call 15h; lea rax,[rip]; je short 15h');
});

test('a short jump that cannot reach is an error', () => {
  const label = new Label();
  expect(() => decode((a) => [a.jumpShort(label), a.noOp(128), a.bind(label)])).toThrow('a short jump cannot span 128');
});

test('each short no-op is one instruction', () => {
  for (let size = 1; size <= 9; size++) expect(decode((a) => a.noOp(size))).toMatch(/^(nop[^;]*|xchg ax,ax)$/);
  const assembler = new Assembler();
  assembler.ret();
  assembler.align(32);
  expect(assembler.position).toBe(32);
});

test.each(FORMS.filter(([text]) => text.includes('[')))('a signal handler can step over %s', (_, write) => {
  const assembler = new Assembler(0);
  write(assembler);
  const bytes = assembler.toBytes();
  const instruction = new Decoder(64, bytes, DecoderOptions.None).decode();
  const isMove = [Mnemonic.Mov, Mnemonic.Movzx, Mnemonic.Movsx, Mnemonic.Movsxd].includes(instruction.mnemonic);
  const fills = isMove && instruction.op0Kind === OpKind.Register && RegisterExt.size(instruction.op0Register) > 1;
  attachBytes(0, bytes.length + 1).set(bytes);
  expect(lengthOfAccess(0)).toBe(instruction.length);
  expect(registerLoadedBy(0)).toBe(fills ? RegisterExt.number(instruction.op0Register) : -1);
});
