import { expect, test } from 'vitest';
import {
  CallSite,
  CodePosition,
  DeoptimisationExit,
  DeoptimisationReason,
} from '../../../compilers/interface/machine-code';
import {
  FrameDescription,
  InvalidationPoint,
  LocationKind,
  MachineCode,
} from '../../../compilers/interface/machine-code';
import { NO_HANDLER, Patch, PatchKind, ValueLocation } from '../../../compilers/interface/machine-code';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { codeAt, registerImageCode } from '../../../vm/runtime/code-cache';
import { writePatchedCode } from '../../../vm/runtime/code-patches';
import { NO_POSITION } from '../../../vm/runtime/compiled-code';
import { JavaFrameWalker } from '../../../vm/runtime/frames';
import { OptimisedCode } from '../../../vm/runtime/optimised-code';
import { EntryCode, StubCode, TrampolineCode } from '../../../vm/runtime/stub-code';
import { ENTRY_ANCHOR_OFFSET, stubAddresses, TRAMPOLINE_METHOD_OFFSET } from '../../../vm/runtime/stubs';
import { TRAMPOLINE_REGISTERS_OFFSET } from '../../../vm/runtime/stubs';
import { Kind } from '../../../vm/system/kind';
import { storeAddress, storePointer } from '../../../vm/system/memory';
import { attachBytes } from './attached-bytes';

const START = 0x40000000;
const FP = 0x9000;

function method(name: string, properties: object = {}): JavaMethod {
  return { name, entry: 0, isVmCode: false, substituted: null, ...properties } as unknown as JavaMethod;
}

const outer = method('outer');
const inner = method('inner');

function place(machineCode: MachineCode, start = START): OptimisedCode {
  machineCode.bytes = machineCode.bytes.length > 0 ? machineCode.bytes : new Uint8Array(64);
  const code = new OptimisedCode(machineCode);
  code.start = start;
  return code;
}

function visitedSlots(code: OptimisedCode, offset: number): number[] {
  const slots: number[] = [];
  code.visitFrame(FP, START + offset, { visitSlot: (address) => slots.push((FP - address) / 8 - 1) });
  return slots;
}

function positions(code: OptimisedCode, offset: number): string[] {
  const names: string[] = [];
  for (let at = code.positionAt(START + offset); at !== NO_POSITION; at = code.callerOf(at)) {
    names.push(`${code.methodAt(at).name}@${code.bciAt(at)}`);
  }
  return names;
}

test('call sites keep their reference slots and their inlined positions', () => {
  const machineCode = new MachineCode(outer);
  const call = new CodePosition(outer, 65534, null);
  machineCode.frameSlots = 70;
  machineCode.callSites.push(
    new CallSite(5, new CodePosition(outer, -1, null), [], NO_HANDLER),
    new CallSite(20, new CodePosition(inner, 3, call), [0, 31, 32, 69], NO_HANDLER),
    new CallSite(30, new CodePosition(outer, 0, new CodePosition(inner, 9, call)), [31], NO_HANDLER),
  );
  const code = place(machineCode);
  expect([5, 20, 30].map((offset) => visitedSlots(code, offset))).toEqual([[], [0, 31, 32, 69], [31]]);
  expect(positions(code, 5)).toEqual(['outer@-1']);
  expect(positions(code, 30)).toEqual(['outer@0', 'inner@9', 'outer@65534']);
  expect(() => visitedSlots(code, 21)).toThrow('did not record');
});

test('an exit comes back as it went in, and the collector sees each of its references once', () => {
  const value = (where: LocationKind, kind: Kind, index = 0, bits = 0n, object: object | null = null) =>
    new ValueLocation(where, kind, index, bits, object);
  const slot = value(LocationKind.Slot, Kind.Reference, 2);
  const callerLocals = [slot, value(LocationKind.Register, Kind.Reference, 14), value(LocationKind.Slot, Kind.Int, 1)];
  const caller = new FrameDescription(outer, 7, callerLocals, [], slot, false, null);
  const locals = [
    value(LocationKind.Constant, Kind.Long, 0, -0x123456789abcdefn),
    value(LocationKind.Dead, Kind.Void),
    value(LocationKind.Constant, Kind.Long, 0, 0x80000000n),
    value(LocationKind.Constant, Kind.Reference),
    value(LocationKind.Constant, Kind.Reference, 0, 0n, { text: 'constant' }),
    value(LocationKind.FloatRegister, Kind.Double, 15),
  ];
  const stack = [value(LocationKind.Register, Kind.Reference, 0)];
  const machineCode = new MachineCode(outer);
  machineCode.frameSlots = 4;
  machineCode.callSites.push(new CallSite(15, new CodePosition(outer, 1, null), [3], NO_HANDLER));
  machineCode.exits.push(
    new DeoptimisationExit(
      10,
      DeoptimisationReason.NullCheck,
      new FrameDescription(inner, 1, locals, [], null, false, caller),
    ),
    new DeoptimisationExit(
      20,
      DeoptimisationReason.Exception,
      new FrameDescription(inner, 4, [], stack, null, true, caller),
    ),
  );
  const code = place(machineCode);
  expect([code.exitAt(START + 10), code.exitAt(START + 20)]).toEqual(machineCode.exits);
  expect([10, 15, 20].map((offset) => visitedSlots(code, offset))).toEqual([[2], [3], [2]]);
  expect(code.referenceRegistersAt(START + 20)).toBe((1 << 14) | 1);
  expect(code.unwind(FP, START + 10, stack)).toBe(stack);
});

test('patches are made for the address that the code will run at, and invalidation writes a jump', () => {
  const object = {};
  const memory = new DataView(attachBytes(START, 128, new Map([[object, 0x50000010]])).buffer);
  stubAddresses.deoptimisation = START - 0x100;
  const machineCode = new MachineCode(outer);
  machineCode.bytes = new Uint8Array(40);
  machineCode.bytes[8] = 24;
  machineCode.patches.push(
    new Patch(PatchKind.Call, 0, method('callee', { entry: START + 0x500 })),
    new Patch(PatchKind.Call, 4, null),
    new Patch(PatchKind.Address32, 8, object),
    new Patch(PatchKind.Address64, 13, object),
  );
  machineCode.invalidationPoints.push(new InvalidationPoint(22, 36));
  writePatchedCode(machineCode, START + 64, START);
  expect([0, 4, 8].map((offset) => memory.getInt32(64 + offset, true))).toEqual([0x500 - 4, -0x108, 0x50000028]);
  expect(memory.getBigInt64(64 + 13, true)).toBe(0x50000010n);

  place(machineCode).invalidate();
  expect([memory.getUint8(22), memory.getInt32(23, true)]).toEqual([0xe9, 36 - 27]);
});

test('every byte of the image maps to its code, and no gap does', () => {
  let start = START;
  const codes = [1, 255, 256, 3, 1000, 17, 16, 512].map((size, index) => {
    const code = Object.assign(new StubCode(`stub${index}`), { start, size });
    start += size + (index % 3) * 150;
    return code;
  });
  registerImageCode([...codes].reverse());
  for (let address = START - 2; address < start + 2; address++) {
    expect(codeAt(address)).toBe(
      codes.find((code) => code.start <= address && address < code.start + code.size) ?? null,
    );
  }
});

test('a trampoline shows the collector the reference arguments in registers and on the stack', () => {
  const { Reference, Int, Double } = Kind;
  const callee = method('callee', {
    argumentKinds: [Reference, Double, Int, Int, Int, Int, Reference, Int, Reference],
  });
  attachBytes(FP - 256, 512, new Map([[callee, 0x50000000]]));
  storePointer(FP + TRAMPOLINE_METHOD_OFFSET, callee);
  const offsets: number[] = [];
  new TrampolineCode('link', false).visitFrame(FP, 0, { visitSlot: (slot) => offsets.push(slot - FP) });
  expect(offsets).toEqual([TRAMPOLINE_REGISTERS_OFFSET, TRAMPOLINE_REGISTERS_OFFSET + 40, 24]);
});

test('a walk expands inlining, shows substitutes and JNI methods, and steps over C and the VM', () => {
  const withCall = (position: CodePosition, start: number) => {
    const machineCode = new MachineCode(position.method);
    machineCode.callSites.push(new CallSite(8, position, [], NO_HANDLER));
    return place(machineCode, start);
  };
  const native = method('native');
  const substitute = method('substitute', { isVmCode: true, substituted: method('replaced') });
  const vm = withCall(
    new CodePosition(method('helper', { isVmCode: true }), 2, new CodePosition(substitute, 1, null)),
    START,
  );
  const java = withCall(new CodePosition(inner, 4, new CodePosition(outer, 6, null)), START + 64);
  const entry = Object.assign(new EntryCode('entry'), { start: START + 128, size: 64 });
  const trampoline = Object.assign(new TrampolineCode('native', true), { start: START + 192, size: 64 });
  registerImageCode([vm, java, entry, trampoline]);

  attachBytes(0, 0x1000, new Map([[native, 0x50000000]]));
  const calledBy = (callee: number, fp: number, code: { start: number }) => {
    storeAddress(callee, fp);
    storeAddress(callee + 8, code.start + 8);
  };
  calledBy(0x100, 0x200, vm);
  calledBy(0x200, 0x300, entry);
  storeAddress(0x300 + ENTRY_ANCHOR_OFFSET, 0x500);
  calledBy(0x500, 0x600, trampoline);
  storePointer(0x600 + TRAMPOLINE_METHOD_OFFSET, native);
  calledBy(0x600, 0x700, java);
  calledBy(0x700, 0x800, entry);

  const frames: string[] = [];
  for (const walker = new JavaFrameWalker(0x100); walker.next();) frames.push(`${walker.method.name}@${walker.bci}`);
  expect(frames).toEqual(['replaced@-1', 'native@-1', 'inner@4', 'outer@6']);
});
