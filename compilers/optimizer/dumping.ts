// Writes a graph to the dump of its compilation.

import type { int } from '../../vm/system/types';
import { dumpedName, jsonNumber, JsonObject, newRecord, type CompilationDump } from '../interface/dump';
import type { JavaMethod } from '../interface/vm';
import type { Block, Graph } from './ir/graph';
import type { Node } from './ir/node';
import { Op } from './ir/op';
import { printGraph } from './ir/printer';

export function dumpPass(dump: CompilationDump, graph: Graph, name: string, microseconds: int): void {
  const lines = new PrintedLines(graph);
  const blocks = graph.blocks.map((block) => describeBlock(block, lines)).join(',');
  const record = newRecord('pass').text('name', name).integer('microseconds', microseconds);
  dump.write(blocks === dump.lastBlocks ? record : record.list('blocks', [blocks]));
  dump.lastBlocks = blocks;
}

/** The inlining policy is never asked about a call that has no one callee. */
export function dumpDispatchedCalls(dump: CompilationDump, graph: Graph): void {
  for (const block of graph.blocks) {
    for (const node of block.nodes) {
      if (node.op !== Op.SelectMethod || node.position === null) continue;
      dump.writeCall(node.position, node.method, false, 'the callee is looked up at run time');
    }
  }
}

/** The printer gives a line to each block's label, and then one to each of its nodes. */
class PrintedLines {
  private readonly lines: string[];
  private index: int = 0;

  constructor(graph: Graph) {
    this.lines = printGraph(graph).split('\n');
  }

  next(): string {
    return this.lines[this.index++].trim();
  }
}

function describeBlock(block: Block, lines: PrintedLines): string {
  lines.next();
  const nodes: string[] = [];
  for (const phi of block.phis) nodes.push(describeNode(phi, lines.next()));
  for (const node of block.nodes) nodes.push(describeNode(node, lines.next()));
  nodes.push(describeNode(block.end, lines.next()));
  const weights = block.weights.map((weight) => jsonNumber(weight));
  return new JsonObject()
    .integer('id', block.id)
    .list('predecessors', idsOf(block.predecessors))
    .list('successors', idsOf(block.successors))
    .list('weights', weights)
    .integer('loopDepth', block.loopDepth)
    .flag('cold', block.isCold || block.isUnlikely)
    .list('nodes', nodes).json;
}

function idsOf(blocks: Block[]): string[] {
  return blocks.map((block) => `${block.id}`);
}

function describeNode(node: Node, text: string): string {
  const description = new JsonObject().integer('id', node.id).text('text', text);
  if (node.position !== null) description.text('place', placeOf(node.position.method, node.position.bci));
  else if (node.state !== null) description.text('place', placeOf(node.state.method, node.state.bci));
  return description.json;
}

function placeOf(method: JavaMethod, bci: int): string {
  const line = method.lineAt(bci);
  return line < 0 ? dumpedName(method) : `${dumpedName(method)}:${line}`;
}
