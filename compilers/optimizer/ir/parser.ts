/**
 * Reads the text form that `printer.ts` describes, so that a test of a pass can be a small file.
 * @module
 * @hostedOnly
 */

import { Kind } from '../../../vm/system/kind';
import type { Reference } from '../../../vm/system/types';
import type { CompilationRequest } from '../../interface/request';
import { CONDITION_NAMES } from './condition';
import { Graph, type Block } from './graph';
import { FrameState, SwitchTable, type Node } from './node';
import { isTerminator, Op } from './op';
import { hasAccessKind, hasCondition, KIND_NAMES } from './printer';
import { VECTOR_OP_NAMES, vectorCode } from './vectors';

const INSTRUCTION = /^(?:(v\d+) = )?(\w+)(?:\.(\w+))?([^[]*?)(?: \[(.*)\])?(?: -> (.*))?$/;
const LABEL = /^(b\d+):( unlikely)?(?: <- (.*))?$/;

/** Finds the field, method or class that an operation names. */
export type NameResolver = (op: Op, name: string) => Reference;

/** A frame state may have one frame, which is taken to be of the request's method and to hold only local variables. */
export function parseGraph(text: string, request: CompilationRequest, resolve: NameResolver): Graph {
  return new Parser(new Graph(request), resolve).parse(text);
}

class Parser {
  private readonly blocks = new Map<string, Block>();
  private readonly values = new Map<string, Node>();
  /** What can be done only when every name is defined. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly resolve: NameResolver,
  ) {}

  parse(text: string): Graph {
    const lines = text.split('\n').map((line) => line.replace(/(^|\s)# .*/, '').trim());
    for (const label of lines.map((line) => LABEL.exec(line)))
      if (label !== null) this.blocks.set(label[1], this.graph.newBlock());
    let block = this.graph.entry;
    for (const line of lines.filter((candidate) => candidate !== '')) {
      const label = LABEL.exec(line);
      if (label === null) this.parseInstruction(block, line);
      else block = this.parseLabel(label);
    }
    for (const step of this.deferred) step();
    return this.graph;
  }

  private parseLabel([, name, unlikely, sources]: RegExpExecArray): Block {
    const block = lookUp(this.blocks, name);
    block.isUnlikely = unlikely !== undefined;
    if (sources !== undefined) this.deferred.push(() => (block.predecessors = this.blocksNamed(sources)));
    return block;
  }

  private blocksNamed(names: string): Block[] {
    return names.split(' ').map((name) => lookUp(this.blocks, name));
  }

  private parseInstruction(block: Block, line: string): void {
    const [, name, opName, kindName, operands, state, targets] = INSTRUCTION.exec(line) ?? [];
    const op = Op[opName as keyof typeof Op] as Op | undefined;
    if (op === undefined) throw new Error(`cannot read "${line}"`);
    const kind = kindName === undefined ? Kind.Void : KIND_NAMES.indexOf(kindName);
    const node = op === Op.Phi ? this.graph.newPhi(block, kind, []) : this.graph.newNode(op, kind, []);
    if (isTerminator(op)) block.terminate(node);
    else if (op !== Op.Phi) block.append(node);
    if (name !== undefined) this.values.set(name, node);
    node.isChecked = op !== Op.Store;

    const words = operands.split(' ').filter((word) => word !== '');
    if (words.length > 0 && !/^(v\d|#)/.test(words[0])) this.setOperand(node, words.shift()!);
    this.deferred.push(() => (node.inputs = words.map((word) => this.value(word))));
    if (state !== undefined) this.deferred.push(() => (node.state = this.parseState(state)));
    if (targets !== undefined) for (const successor of this.blocksNamed(targets)) block.linkTo(successor, 1);
  }

  private setOperand(node: Node, word: string): void {
    if (hasCondition(node.op)) node.aux = CONDITION_NAMES.indexOf(word);
    else if (hasAccessKind(node.op)) node.aux = KIND_NAMES.indexOf(word);
    else if (node.op === Op.Parameter || node.op === Op.CompareThreeWay) node.aux = Number(word);
    else if (node.op === Op.Vector) node.aux = parseVectorCode(word);
    else node.object = node.op === Op.Switch ? parseSwitchTable(word) : this.resolve(node.op, word);
    if (node.op === Op.Parameter) this.graph.parameterKinds[node.aux] = node.kind;
  }

  private parseState(text: string): FrameState {
    const [place, ...words] = text.split(' ');
    const values = words.map((word) => (word === '_' ? null : this.value(word)));
    const bci = Number.parseInt(place.slice(place.indexOf('@') + 1));
    return new FrameState(this.graph.request.method, bci, values, values.length, false, place.endsWith('!'), null);
  }

  private value(word: string): Node {
    const constants = this.graph.constants;
    if (!word.startsWith('#')) return lookUp(this.values, word);
    if (word === '#null') return constants.reference(null);
    const digits = word.slice(1, -1);
    if (word.endsWith('L')) return constants.long(BigInt(digits));
    if (word.endsWith('F')) return constants.float(Math.fround(Number(digits)));
    return word.endsWith('D') ? constants.double(Number(digits)) : constants.int(Number(word.slice(1)));
  }
}

function parseVectorCode(word: string): number {
  const [op, lane] = word.split(':');
  return vectorCode(VECTOR_OP_NAMES.indexOf(op), KIND_NAMES.indexOf(lane));
}

function parseSwitchTable(word: string): SwitchTable {
  const cases = word.split(',').map((entry) => entry.split(':').map(Number));
  const [, defaultTarget] = cases.pop()!;
  return new SwitchTable(
    cases.map(([key]) => key),
    cases.map(([, target]) => target),
    defaultTarget,
  );
}

function lookUp<T>(table: Map<string, T>, name: string): T {
  const found = table.get(name);
  if (found === undefined) throw new Error(`${name} is not defined`);
  return found;
}
