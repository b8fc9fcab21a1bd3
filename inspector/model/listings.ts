// A method as source, as bytecode with its profile, and as machine code.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { MethodProfile } from '../../compilers/interface/profile';
import type { JavaMethod } from '../../vm/classes/java-method';
import { BytecodeReader } from '../../vm/classfile/bytecode-reader';
import { ConstantTag, type ConstantPool } from '../../vm/classfile/constant-pool';
import { nameOfKind, toExternalName } from '../../vm/classfile/descriptors';
import { Opcode, OpcodeFlag, Operands } from '../../vm/classfile/opcodes';
import { codeAt } from '../../vm/runtime/code-cache';
import type { CompiledCode } from '../../vm/runtime/compiled-code';
import { briefMeaningOf, describeCodeAddress } from './addresses';
import { classNameOf, compiledAtRunTime, describePosition, isBaseline, lineOf, methodNameOf } from './classes';
import { CodeMap, positionsOfCall, referenceSlots, type Position } from './code-map';
import type { MachineInstruction } from './disassembler';
import { hex, orElse, pageOf } from './format';
import { slotName } from './locals';
import type { RemoteVm } from './remote-vm';
import type { Bytecode, CompiledVersion, Instruction, MethodBytecode, Range, Source } from './views';

const LINES_AROUND = 1;
const SOURCE_FILE = /\.(java|kt|scala|groovy|clj|ts)$/;

export function listBytecode(vm: RemoteVm, method: JavaMethod, sourcePath: string[]): MethodBytecode {
  const { profile } = method;
  const bytecodes: Bytecode[] = [];
  for (const reader = new BytecodeReader(method.code); reader.next();) {
    const text = `${reader.info.name} ${describeOperands(reader, method.constantPool)}`.trimEnd();
    const line = lineOf(method, reader.bci);
    bytecodes.push({
      bci: reader.bci,
      line,
      text,
      profile: profile === null ? null : describeProfile(profile, reader),
    });
  }
  return {
    method: hex(vm.addressOf(method)),
    name: methodNameOf(method),
    descriptor: method.descriptor,
    source: findSource(method, bytecodes, sourcePath),
    bytecodes,
    profile:
      profile === null
        ? null
        : `${profile.invocations} calls and ${profile.backEdges} loop iterations in baseline code`,
  };
}

function describeOperands(reader: BytecodeReader, pool: ConstantPool): string {
  if (reader.info.has(OpcodeFlag.Switches)) {
    const cases = Array.from(
      { length: reader.caseCount },
      (_, index) => `${reader.caseKey(index)}: ${reader.caseTarget(index)}`,
    );
    return [...cases, `default: ${reader.defaultTarget}`].join(', ');
  }
  switch (reader.info.operands) {
    case Operands.None:
      return '';
    case Operands.Byte:
    case Operands.Short:
      return `${reader.immediate}`;
    case Operands.Local:
      return `${reader.localIndex}`;
    case Operands.Increment:
      return `${reader.localIndex}, ${reader.increment}`;
    case Operands.Branch:
    case Operands.WideBranch:
      return `${reader.branchTarget}`;
    case Operands.ArrayType:
      return nameOfKind(reader.arrayKind);
    default:
      return describeConstant(pool, reader.constantIndex);
  }
}

function describeConstant(pool: ConstantPool, index: number): string {
  switch (pool.tag(index)) {
    case ConstantTag.Integer:
      return `${pool.intAt(index)}`;
    case ConstantTag.Float:
      return `${pool.floatAt(index)}`;
    case ConstantTag.Long:
      return `${pool.longAt(index)}`;
    case ConstantTag.Double:
      return `${pool.doubleAt(index)}`;
    case ConstantTag.String:
      return JSON.stringify(pool.stringAt(index));
    case ConstantTag.Class:
      return toExternalName(pool.className(index));
    case ConstantTag.MethodType:
      return pool.methodTypeDescriptor(index);
    case ConstantTag.MethodHandle:
      return `handle of ${describeConstant(pool, pool.methodHandleMemberIndex(index))}`;
    case ConstantTag.Dynamic:
    case ConstantTag.InvokeDynamic:
      return `${pool.memberName(index)} ${pool.memberDescriptor(index)}`;
    default:
      return `${toExternalName(pool.memberClassName(index))}.${pool.memberName(index)}`;
  }
}

function describeProfile(profile: MethodProfile, { bci, info, opcode }: BytecodeReader): string | null {
  const isConditional = info.has(OpcodeFlag.Branches) && !info.has(OpcodeFlag.Stops);
  if (isConditional) return `taken ${profile.takenCount(bci)}, not taken ${profile.notTakenCount(bci)}`;
  const receivers = profile.receiversAt(bci);
  if (receivers === null) {
    const count = info.has(OpcodeFlag.Invokes) && opcode !== Opcode.Invokedynamic ? profile.callCount(bci) : 0;
    return count === 0 ? null : `${count} calls`;
  }
  const { first, firstCount, second, secondCount, otherCount, nullSeen } = receivers;
  const parts = [
    first && `${classNameOf(first.javaClass)} ${firstCount}`,
    second && `${classNameOf(second.javaClass)} ${secondCount}`,
    otherCount > 0 && `others ${otherCount}`,
    nullSeen && 'null',
  ];
  return parts.filter(Boolean).join(', ') || null;
}

/** The target names the file, so only a source file within one of the folders is read. */
function findSource({ holder }: JavaMethod, bytecodes: Bytecode[], sourcePath: string[]): Source | null {
  const name = holder.sourceFile;
  const numbers = bytecodes.flatMap(({ line }) => line ?? []);
  if (name === null || numbers.length === 0 || !SOURCE_FILE.test(name)) return null;
  const relativePaths = [join(holder.packageName, name), name].filter((path) => !path.includes('..'));
  const file = sourcePath
    .flatMap((folder) => relativePaths.map((path) => join(folder, path)))
    .find((path) => orElse(() => statSync(path).isFile(), false));
  if (file === undefined) return null;
  const firstLine = Math.max(Math.min(...numbers) - LINES_AROUND, 1);
  const lines = readFileSync(file, 'utf8').split(/\r?\n/);
  return { file, firstLine, lines: lines.slice(firstLine - 1, Math.max(...numbers) + LINES_AROUND) };
}

export function listVersions(vm: RemoteVm, method: JavaMethod, range?: Range): CompiledVersion[] {
  const codes = method.isVmCode
    ? [method.optimisedCode]
    : compiledAtRunTime(vm).filter((code) => code.method === method);
  return codes
    .filter((code) => code !== null)
    .map((code) => {
      const map = CodeMap.of(vm, code);
      return {
        tier: isBaseline(code) ? 'baseline' : 'optimised',
        start: hex(code.start),
        size: code.size,
        isCurrent: method.entry === code.start,
        instructions: pageOf(map.instructions.length, range, (index) =>
          describeInstruction(vm, map, map.instructions[index]),
        ),
      };
    });
}

function describeInstruction(vm: RemoteVm, map: CodeMap, instruction: MachineInstruction): Instruction {
  const { address, end, text, flow } = instruction;
  const slots = flow === 'call' ? referenceSlots(map.code, 0, end) : null;
  const landmark = isBaseline(map.code)
    ? map.bytecodeAt(address)
    : map.landmarks.find((each) => each.address === address);
  const positions: Position[] = landmark?.positions ?? (slots === null ? [] : positionsOfCall(map.code, end));
  const outermost = positions.at(-1);
  return {
    address: hex(address),
    bytes: Buffer.from(vm.memory.copy(address, end - address)).toString('hex'),
    text,
    bci: outermost?.bci ?? null,
    line: outermost === undefined ? null : lineOf(outermost.method, outermost.bci),
    inlined: positions.slice(0, -1).map(({ method, bci }) => describePosition(method, bci)),
    target: describeTarget(vm, map.code, instruction),
    referenceMap: slots?.map(slotName) ?? null,
  };
}

function describeTarget(
  vm: RemoteVm,
  code: CompiledCode,
  { target, constant }: MachineInstruction,
): Instruction['target'] {
  const callee = codeAt(target);
  if (callee === code && target !== code.start) return null;
  const text = callee === null ? briefMeaningOf(vm, constant) : describeCodeAddress(callee, target);
  return text === '' ? null : { address: hex(target || constant), text };
}
