// The shape of a region or a trace tree, in blocks of bytecode, for the dump of its compilation.

import type { int, Reference } from '../../../vm/system/types';
import { dumpedName, JsonObject, newRecord } from '../../interface/dump';
import type { SideExitKind } from '../../interface/scopes';
import type { Scope } from './scope';

/** By `SideExitKind`. */
const EXIT_NAMES: readonly string[] = ['branch', 'receiver', 'no inner tree', 'loop end'];

class OutlineNode {
  readonly description: JsonObject = new JsonObject();
  readonly successors: string[] = [];
  /** The first blocks of the methods that are inlined here. */
  readonly callees: string[] = [];

  constructor(
    readonly id: int,
    readonly scope: Scope,
    /** The block of a region, or the step of a tree. */
    readonly key: Reference | null,
  ) {}
}

export class Outline {
  private readonly nodes: OutlineNode[] = [];
  private readonly current: Map<Scope, OutlineNode> = new Map<Scope, OutlineNode>();

  /** The scope has come to the start of a block. */
  enterBlock(scope: Scope): void {
    if (!scope.isTrusted) this.enter(scope).description.text('kind', 'block');
  }

  enterInnerTree(scope: Scope): void {
    this.enter(scope).description.text('kind', 'tree');
  }

  addJump(scope: Scope, key: Reference, bci: int): void {
    if (scope.isTrusted) return;
    const target = `${this.nodeFor(scope, key, bci).id}`;
    const successors = this.current.get(scope)!.successors;
    if (!successors.includes(target)) successors.push(target);
  }

  addExit(scope: Scope, number: int, kind: SideExitKind, bci: int): void {
    const exit = this.newNode(scope, null, bci);
    exit.description.text('kind', 'exit').integer('exit', number).text('reason', EXIT_NAMES[kind]);
    this.current.get(scope)!.successors.push(`${exit.id}`);
  }

  toRecord(): JsonObject {
    const nodes = this.nodes.map(
      (node) => node.description.list('successors', node.successors).list('callees', node.callees).json,
    );
    return newRecord('outline').list('nodes', nodes);
  }

  private enter(scope: Scope): OutlineNode {
    const step = scope.step;
    const node = this.nodeFor(scope, step === null ? (scope.current as Reference) : step, scope.current.start);
    if (step !== null) node.description.integer('trace', step.trace);
    if (scope.caller !== null && !this.current.has(scope)) this.current.get(scope.caller)?.callees.push(`${node.id}`);
    this.current.set(scope, node);
    return node;
  }

  private nodeFor(scope: Scope, key: Reference, bci: int): OutlineNode {
    return this.nodes.find((node) => node.scope === scope && node.key === key) ?? this.newNode(scope, key, bci);
  }

  private newNode(scope: Scope, key: Reference | null, bci: int): OutlineNode {
    const node = new OutlineNode(this.nodes.length, scope, key);
    const method = scope.method;
    node.description.integer('id', node.id).text('method', dumpedName(method)).integer('depth', scope.depth);
    node.description.integer('bci', bci).integer('line', method.lineAt(bci));
    this.nodes.push(node);
    return node;
  }
}
