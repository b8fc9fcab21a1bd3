// The recording version of a method: baseline code with the same frame layout and the same profile, which also tells
// the recorder of each block, call and return. So a frame can change from one version to the other by a jump.

import { Opcode } from '../../vm/classfile/opcodes';
import { Kind } from '../../vm/system/kind';
import type { Address, int } from '../../vm/system/types';
import type { BaselineCode } from '../baseline/baseline-code';
import { compileBaseline, findResumePoint } from '../baseline/baseline-compiler';
import type { Compilation, Instrumentation } from '../baseline/compilation';
import { Source } from '../baseline/snippets';
import { Helper, helperStencil } from '../baseline/stencils';
import { addToPerfMap } from '../broker/perf-map';
import { brokerLock, recordOf, type MethodRecord } from '../broker/records';
import type { MethodProfile } from '../interface/profile';
import { jumpToFrame } from '../interface/runtime';
import { BytecodeMap } from '../optimizer/building/bytecode-map';
import { SLOT_SIZE } from '../x64/calling-convention';

export enum BlockKind {
  None,
  Plain,
  LoopHeader,
}

class RecorderCalls implements Instrumentation {
  /** By bci. The blocks are the optimiser's, since it is the optimiser that will follow the trace. */
  readonly blockKinds: Uint8Array;

  constructor(profile: MethodProfile) {
    this.blockKinds = new Uint8Array(profile.method.code.length);
    for (const block of new BytecodeMap(profile.method, 0).order) {
      this.blockKinds[block.start] = block.isLoopHeader ? BlockKind.LoopHeader : BlockKind.Plain;
    }
  }

  beforeInstruction(compilation: Compilation): void {
    const { reader, profile } = compilation;
    const kind = this.blockKinds[reader.bci];
    if (kind !== BlockKind.None) {
      compilation.begin(helperStencil(Helper.RecordBlock)).passPinned(profile).passInt(reader.bci).passInt(kind);
      compilation.copy();
    }
  }

  beforeReturn(compilation: Compilation): void {
    compilation.begin(helperStencil(Helper.RecordReturn)).passPinned(compilation.profile).copy();
  }

  beforeCall(compilation: Compilation, firstArgument: int): void {
    const opcode = compilation.reader.opcode;
    compilation.begin(helperStencil(Helper.RecordCall));
    compilation.emitter.passArgument(Kind.Reference, Source.Result, 0);
    if (opcode === Opcode.Invokevirtual || opcode === Opcode.Invokeinterface) compilation.passEntry(firstArgument);
    else compilation.passInt(0);
    compilation.passPinned(compilation.profile).passInt(compilation.reader.bci).copy();
  }

  forgetCode(profile: MethodProfile): void {
    const record = profile.record as MethodRecord | null;
    if (record !== null) record.recordingCode = null;
  }
}

/** Threads that race each compile it, and all use the code of the first to finish. */
export function recordingCodeOf(profile: MethodProfile): BaselineCode {
  const known = (profile.record as MethodRecord | null)?.recordingCode ?? null;
  if (known !== null) return known;
  const code = compileBaseline(profile, new RecorderCalls(profile));
  addToPerfMap(code);
  brokerLock.lock();
  try {
    const record = recordOf(profile);
    record.recordingCode ??= code;
    return record.recordingCode;
  } finally {
    brokerLock.unlock();
  }
}

export function startsLoop(profile: MethodProfile, bci: int): boolean {
  return (recordingCodeOf(profile).instrumentation as RecorderCalls).blockKinds[bci] === BlockKind.LoopHeader;
}

/** Abandons the VM's own frames, and goes on with the frame at `fp` in `code`, at a loop's header. */
export function switchVersion(code: BaselineCode, fp: Address, headerBci: int): never {
  const point = findResumePoint(code, headerBci, false)!;
  return jumpToFrame(fp - code.frameSlots * SLOT_SIZE, fp, code.start + point.offset, null);
}
