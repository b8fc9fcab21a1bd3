// Writes out an allocated procedure: the prologue, the hot blocks, the cold blocks, the exits and the data.

import type { int } from '../../../vm/system/types';
import type { MachineCode } from '../../interface/machine-code';
import { FORWARDING_JUMP_SIZE } from '../../interface/runtime';
import { Op } from '../../optimizer/ir/op';
import { alignSlots, FRAME_POINTER, SLOT_SIZE, STACK_POINTER } from '../calling-convention';
import { Opcode, type Instruction } from '../lir/instruction';
import type { LirBlock, Procedure } from '../lir/procedure';
import { Arithmetic } from '../mnemonics';
import { direct } from '../operand';
import { Width } from '../registers';
import { BlockLayout } from './block-layout';
import { emitJumpIf } from './conditions';
import { Emitter } from './emitter';
import { emitSaturation } from './floats';
import { emitInstruction, tidyArrival } from './instructions';
import { ALWAYS, Mark, type RelaxingAssembler } from './relaxing-assembler';
import { Sites, takesDirectCalls } from './sites';
import { SwitchEmitter } from './switches';
import { markLeavingWideCode } from './vectors';

const LOOP_ALIGNMENT: int = 16;
const PUSH_SIZE: int = 1;
/** A guess, to size the buffer. */
const BYTES_PER_NODE: int = 4;

export function emitProcedure(procedure: Procedure, code: MachineCode): void {
  markLeavingWideCode(procedure);
  new ProcedureEmitter(procedure).emitTo(code);
}

class ProcedureEmitter {
  private readonly emitter: Emitter;
  private readonly assembler: RelaxingAssembler;
  private readonly sites: Sites;
  private readonly layout: BlockLayout;
  private readonly hotEnd: Mark = new Mark();
  /** Where control goes if it runs off the end of the block in hand. */
  private next: Mark | null = null;

  constructor(private readonly procedure: Procedure) {
    this.emitter = new Emitter(procedure.isStencil, procedure.features, procedure.graph.nodeCount * BYTES_PER_NODE);
    this.assembler = this.emitter.assembler;
    this.sites = new Sites(procedure, this.assembler);
    this.layout = new BlockLayout(procedure, this.hotEnd, this.assembler.branchTarget);
  }

  emitTo(code: MachineCode): void {
    const { procedure, assembler, emitter } = this;
    const order = this.layout.order;
    let hotCount = 1;
    while (hotCount < order.length && !order[hotCount].source.isCold) hotCount++;

    code.frameSlots = procedure.isStencil
      ? procedure.spillSlots
      : alignSlots(procedure.spillSlots + procedure.outgoingWords);
    if (!procedure.isStencil) this.emitPrologue(code.frameSlots);
    this.emitBlocks(0, hotCount, this.hotEnd);
    assembler.place(this.hotEnd);
    assembler.isCold = true;
    this.emitBlocks(hotCount, order.length, null);
    for (const slowCase of emitter.slowCases) emitSaturation(emitter, slowCase);
    this.sites.emitDeferredExits();
    emitter.emitData();

    code.bytes = assembler.finish(code.patches);
    code.hotSize = assembler.offsetOf(this.hotEnd);
    this.sites.describeTo(code);
  }

  private emitPrologue(frameSlots: int): void {
    const assembler = this.assembler;
    if (takesDirectCalls(this.procedure)) assembler.emitPadding(FORWARDING_JUMP_SIZE - PUSH_SIZE);
    assembler.push(FRAME_POINTER);
    assembler.move(Width.Qword, FRAME_POINTER, STACK_POINTER);
    if (frameSlots === 0) return;
    assembler.arithmeticImmediate(Arithmetic.Subtract, Width.Qword, direct(STACK_POINTER), frameSlots * SLOT_SIZE);
  }

  private emitBlocks(start: int, end: int, following: Mark | null): void {
    const layout = this.layout;
    for (let index = start; index < end; index++) {
      const block = layout.order[index];
      this.next = index + 1 < end ? layout.markOf(layout.order[index + 1].source) : following;
      if (layout.needsAlignment(block)) this.assembler.padTo(LOOP_ALIGNMENT);
      this.assembler.place(layout.markOf(block.source));
      this.emitter.forgetZeroFlag();
      for (const instruction of block.instructions) {
        if (instruction.moves !== null)
          for (const move of instruction.moves) this.emitter.move(move.value, move.from, move.to);
        this.emit(instruction, block);
      }
    }
  }

  private emit(instruction: Instruction, block: LirBlock): void {
    switch (instruction.opcode) {
      case Opcode.Call:
        this.sites.emitCall(instruction, this.handlerOf(instruction, block));
        return tidyArrival(this.emitter, instruction);
      case Opcode.Guard:
        return emitJumpIf(this.emitter, instruction.comparison!, false, this.sites.deferExit(instruction));
      case Opcode.InvalidationPoint:
        return this.sites.emitInvalidationPoint(instruction);
      case Opcode.Jump:
        return this.jump(this.successor(block, 0));
      case Opcode.Branch:
        return this.emitBranch(instruction, block);
      case Opcode.Switch:
        return this.emitSwitch(instruction, block);
      case Opcode.Return:
        return this.emitReturn(instruction);
      case Opcode.Deoptimise:
        return this.sites.emitExit(instruction);
      case Opcode.TakeBranch:
        return this.jump(this.assembler.branchTarget);
      case Opcode.Trap:
        return this.assembler.trap();
      default:
        return emitInstruction(this.emitter, instruction);
    }
  }

  private successor(block: LirBlock, index: int): Mark {
    return this.layout.markOf(block.source.successors[index]);
  }

  private handlerOf(call: Instruction, block: LirBlock): Mark | null {
    const source = block.source;
    const isCovered = source.end.op === Op.CallEdges && source.nodes[source.nodes.length - 1] === call.node;
    return isCovered ? this.successor(block, 1) : null;
  }

  private jump(target: Mark): void {
    if (target !== this.next) this.assembler.branch(ALWAYS, target);
  }

  /** One successor follows, if either can; otherwise the likelier gets the conditional jump. */
  private emitBranch(branch: Instruction, block: LirBlock): void {
    const ifTrue = this.successor(block, 0);
    const ifFalse = this.successor(block, 1);
    const weights = block.source.weights;
    const jumpsIfTrue = ifFalse === this.next || (ifTrue !== this.next && weights[0] >= weights[1]);
    emitJumpIf(this.emitter, branch.comparison!, jumpsIfTrue, jumpsIfTrue ? ifTrue : ifFalse);
    this.jump(jumpsIfTrue ? ifFalse : ifTrue);
  }

  private emitSwitch(instruction: Instruction, block: LirBlock): void {
    const successors: Mark[] = [];
    for (const successor of block.source.successors) successors.push(this.layout.markOf(successor));
    new SwitchEmitter(this.emitter, instruction, successors).emit();
  }

  private emitReturn(instruction: Instruction): void {
    for (const result of instruction.inputs) this.emitter.moveInput(result, result.destination);
    if (instruction.clearsUpperHalves) this.assembler.clearUpperHalves();
    if (this.procedure.isStencil) {
      this.jump(this.hotEnd);
    } else {
      this.assembler.leave();
      this.assembler.ret();
    }
  }
}
