// What the code looks like, where that decides its speed.

import { expect, test } from 'vitest';
import { PatchKind, type MachineCode } from '../../../compilers/interface/machine-code';
import { CompilationMode } from '../../../compilers/interface/request';
import { Condition } from '../../../compilers/optimizer/ir/condition';
import type { Node } from '../../../compilers/optimizer/ir/node';
import { Op } from '../../../compilers/optimizer/ir/op';
import { generateCode } from '../../../compilers/x64/code-generator';
import { Kind } from '../../../vm/system/kind';
import { disassemble } from './support/disassembly';
import { GraphWriter } from './support/graph-writer';

function compile(writer: GraphWriter): MachineCode {
  const graph = writer.finish();
  return generateCode(graph, graph.request);
}

const hotPart = (code: MachineCode) =>
  disassemble(code.bytes.subarray(0, code.hotSize)).filter((line) => !/^(nop|xchg ax)/.test(line));

/** `sum = 0; for (i = 0; i < count; i++) sum = body(sum, i);` */
function writeLoop(writer: GraphWriter, count: Node, body: (sum: Node, index: Node) => Node): Node {
  const graph = writer.graph;
  const header = graph.newBlock();
  graph.jump(writer.block, header);
  const [sum, index] = [0, 1].map(() => graph.newPhi(header, Kind.Int, [writer.constant(Kind.Int, 0)]));
  writer.block = header;
  const [again, out] = writer.branch(Condition.Less, index, count);
  writer.block = again;
  sum.inputs.push(body(sum, index));
  index.inputs.push(writer.add(Op.Add, Kind.Int, [index, writer.constant(Kind.Int, 1)]));
  graph.jump(writer.block, header);
  writer.block = out;
  return sum;
}

test('a loop with a cold call keeps everything in registers and jumps once', () => {
  const writer = new GraphWriter([Kind.Reference, Kind.Int]);
  const [array, length] = writer.parameters;
  const total = writeLoop(writer, length, (sum, index) => {
    writer.poll();
    const offset = writer.elementOffset(index, 16);
    return writer.add(Op.Add, Kind.Int, [sum, writer.add(Op.Load, Kind.Int, [array, offset], Kind.Int)]);
  });
  writer.end(Op.Return, [total]);
  const code = compile(writer);
  expect(hotPart(code).slice(6)).toEqual([
    'cmp byte ptr [r15+8],0',
    expect.stringMatching(/^jne short/),
    'add eax,dword ptr [rdi+rbx*4+10h]',
    'add ebx,1',
    'cmp ebx,esi',
    'jl short 10h',
    'leave',
    'ret',
  ]);
  expect(code.callSites.map((site) => site.referenceSlots.length)).toEqual([1]);
});

test('a value that outlives a call in a loop is stored once, before the loop', () => {
  const writer = new GraphWriter([Kind.Int, Kind.Long]);
  const [count, bystander] = writer.parameters;
  writeLoop(writer, count, (sum) => writer.call(Kind.Int, [sum]));
  writer.end(Op.Return, [bystander]);
  const lines = hotPart(compile(writer));
  const loopStart = lines.findIndex((line) => line.startsWith('jmp'));
  const touchesBystander = (line: string) => line.includes('qword ptr');
  expect(lines.slice(0, loopStart).filter(touchesBystander)).toEqual([expect.stringMatching(/\],rsi$/)]);
  expect(lines.slice(loopStart).filter(touchesBystander)).toEqual([expect.stringMatching(/^mov rax,/)]);
});

test('values that are never live together share a slot', () => {
  const writer = new GraphWriter([]);
  for (let round = 0; round < 20; round++) {
    const value = writer.call(Kind.Long, []);
    writer.call(Kind.Void, []);
    writer.call(Kind.Void, [value]);
  }
  writer.end(Op.Return, []);
  expect(compile(writer).frameSlots).toBe(2);
});

test('a counter is incremented in place', () => {
  const writer = new GraphWriter([Kind.Reference], CompilationMode.Stencil);
  const address = [writer.parameters[0], writer.constant(Kind.Long, 12)];
  const count = writer.add(Op.Load, Kind.Int, [...address], Kind.Int);
  writer.add(
    Op.Store,
    Kind.Void,
    [...address, writer.add(Op.Add, Kind.Int, [count, writer.constant(Kind.Int, 1)])],
    Kind.Int,
  );
  writer.end(Op.Return, []);
  expect(hotPart(compile(writer))).toEqual(['add dword ptr [rdi+0Ch],1']);
});

test('a load is not moved past a store', () => {
  const writer = new GraphWriter([Kind.Reference, Kind.Int], CompilationMode.Stencil);
  const address = [writer.parameters[0], writer.constant(Kind.Long, 0)];
  const old = writer.add(Op.Load, Kind.Int, [...address], Kind.Int);
  writer.add(Op.Store, Kind.Void, [...address, writer.parameters[1]], Kind.Int);
  writer.end(Op.Return, [writer.add(Op.Add, Kind.Int, [writer.parameters[1], old])]);
  expect(hotPart(compile(writer))).toEqual(['mov eax,dword ptr [rdi]', 'mov dword ptr [rdi],esi', 'add eax,esi']);
});

test('a branching stencil is a comparison and one jump', () => {
  const writer = new GraphWriter([Kind.Int, Kind.Int], CompilationMode.Stencil);
  const [taken, notTaken] = writer.branch(Condition.Less, writer.parameters[0], writer.parameters[1]);
  writer.block = taken;
  writer.end(Op.TakeBranch, []);
  writer.block = notTaken;
  writer.end(Op.Return, []);
  const code = compile(writer);
  expect(disassemble(code.bytes)).toEqual(['cmp edi,esi', 'jl 8']);
  expect(code.patches.map(({ kind, offset }) => [kind, offset])).toEqual([[PatchKind.Branch, 4]]);
});

test('an empty endless loop is one jump', () => {
  const writer = new GraphWriter([], CompilationMode.Stencil);
  const header = writer.graph.newBlock();
  writer.graph.jump(writer.block, header);
  writer.graph.jump(header, header);
  expect(disassemble(compile(writer).bytes)).toEqual(['jmp short 0']);
});

test.each([
  [1, 'after'],
  [8, 'before'],
])('a side of a branch that is taken %i times in 20 comes %s the return', (times, place) => {
  const writer = new GraphWriter([Kind.Int]);
  const total = writeLoop(writer, writer.parameters[0], (sum, index) => {
    const [side, other] = writer.branch(Condition.Greater, sum, index, [times, 20 - times]);
    writer.block = side;
    const negated = writer.add(Op.Negate, Kind.Int, [sum]);
    writer.block = writer.graph.newBlock();
    for (const block of [side, other]) writer.graph.jump(block, writer.block);
    return writer.graph.newPhi(writer.block, Kind.Int, [negated, sum]);
  });
  writer.end(Op.Return, [total]);
  const mnemonics = hotPart(compile(writer)).map((line) => line.split(' ')[0]);
  expect(mnemonics.filter((each) => each === 'neg' || each === 'ret')).toEqual(
    place === 'after' ? ['ret', 'neg'] : ['neg', 'ret'],
  );
});
