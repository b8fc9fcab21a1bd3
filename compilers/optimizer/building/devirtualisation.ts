// Virtual and interface calls. The callee is found from the receiver's exact type if that is known; else from the
// class hierarchy; else the classes in the profile are tested for; and only then is it looked up at run time. Even so
// it can be inlined, if most of the classes seen have inherited the same method.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { ReceiverProfile } from '../../interface/profile';
import {
  assumeNoSubclasses,
  assumeNotOverridden,
  trySelect,
  type Assumption,
  type Hub,
  type JavaMethod,
} from '../../interface/vm';
import { loadHub } from '../folding/objects';
import { Condition } from '../ir/condition';
import { Join } from '../ir/join';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { callKnown, emitJavaCall } from './calls';
import { addInvalidationPoint, guard, refine } from './checks';
import { emitRarelyThrowing } from './exceptions';
import type { Scope } from './scope';
import { guardHub, isInstance } from './type-tests';

/** A class is tested for if it was the receiver in at least this share of the calls. */
const LEAST_SHARE: number = 0.3;
/** And a method, if it was the callee in this share of the calls that no such test catches. */
const LEAST_METHOD_SHARE: number = 0.5;

/** The receiver is not null. `isProfiled` says that the profile of the current instruction is about it. */
export function callVirtual(scope: Scope, method: JavaMethod, argumentNodes: Node[], isProfiled: boolean): Node | null {
  if (scope.builder.block === null) return null;
  const receiver = argumentNodes[0];
  if (method.isStaticallyBound) return callOn(scope, method, argumentNodes, receiver);
  const exact = receiver.isExact ? trySelect(receiver.type!.hub, method) : null;
  if (exact !== null) return callOn(scope, exact, argumentNodes, receiver);
  if (scope.isTrusted) {
    const target = method.isVmCode ? uniqueVmTarget(method, receiver) : null;
    return target !== null ? callKnown(scope, target, argumentNodes) : dispatch(scope, method, argumentNodes);
  }
  const unique = method.uniqueTarget;
  if (unique === method && !method.holder.isInterface) return callUnique(scope, method, unique, argumentNodes);
  const inherited = selectByStaticType(receiver, method);
  if (inherited !== null && !receiver.type!.hasSubclasses) {
    return callOn(scope, inherited, argumentNodes, assumeLeaf(scope, receiver));
  }
  if (inherited !== null && !inherited.isOverridden && !inherited.holder.isInterface) {
    return callUnique(scope, inherited, inherited, argumentNodes);
  }
  const seen = isProfiled && scope.maySpeculate && scope.profile !== null ? scope.profile.receiversAt(scope.bci) : null;
  const isPolymorphic = seen === null || seen.first === null || seen.second !== null;
  if (unique !== null && isPolymorphic && canGuardHolder(scope, method, unique)) {
    return callUnique(scope, method, unique, argumentNodes);
  }
  return seen === null ? dispatch(scope, method, argumentNodes) : callByProfile(scope, method, argumentNodes, seen);
}

/** The VM's classes are all known, so the receiver's declared class may settle what the method's own does not. */
function uniqueVmTarget(method: JavaMethod, receiver: Node): JavaMethod | null {
  return method.uniqueTarget ?? selectByStaticType(receiver, method)?.uniqueTarget ?? null;
}

/** What the call reaches if the receiver is of the class that it is known to have at least. */
function selectByStaticType(receiver: Node, method: JavaMethod): JavaMethod | null {
  const type = receiver.type;
  return type === null || type.isInterface || type.isArray ? null : trySelect(type.hub, method);
}

/** Assumes that the receiver's static type stays without subclasses, which makes it exact. */
export function assumeLeaf(scope: Scope, receiver: Node): Node {
  const type = receiver.type!;
  relyOn(scope, assumeNoSubclasses(type), receiver);
  return refine(scope, receiver, type, true, true);
}

function relyOn(scope: Scope, assumption: Assumption, receiver: Node): void {
  scope.builder.graph.assume(assumption);
  // An object that is older than this activation has a class that was loaded while the code was still valid.
  if (unrefined(receiver).op !== Op.Parameter) addInvalidationPoint(scope, receiver);
}

function callOn(scope: Scope, target: JavaMethod, argumentNodes: Node[], receiver: Node): Node | null {
  const passed = argumentNodes.slice();
  // Nothing has verified that the receiver of an interface's method implements it.
  passed[0] =
    scope.isTrusted || target.holder.isInterface ? receiver : refine(scope, receiver, target.holder, false, true);
  return callKnown(scope, target, passed);
}

function canGuardHolder(scope: Scope, method: JavaMethod, target: JavaMethod): boolean {
  return target.holder.isSubtypeOf(method.holder) && scope.mayDeoptimise(scope.bci, DeoptimisationReason.ClassCheck);
}

/** Assumes that no class will be loaded in which `method` reaches anything but `target`. */
function callUnique(scope: Scope, method: JavaMethod, target: JavaMethod, argumentNodes: Node[]): Node | null {
  const builder = scope.builder;
  const receiver = argumentNodes[0];
  relyOn(scope, assumeNotOverridden(method), receiver);
  if (target !== method || method.holder.isInterface) {
    const fits = isInstance(scope, receiver, target.holder);
    guard(scope, Condition.NotEqual, fits, builder.constants.int(0), DeoptimisationReason.ClassCheck);
  }
  return callOn(scope, target, argumentNodes, receiver);
}

function dispatch(scope: Scope, method: JavaMethod, argumentNodes: Node[]): Node {
  return emitJavaCall(scope, lookUp(scope, method, argumentNodes[0]), argumentNodes, method);
}

function lookUp(scope: Scope, method: JavaMethod, receiver: Node): Node {
  const hub = loadHub(scope.builder, receiver, !scope.isTrusted);
  const select = scope.newNodeHere(Op.SelectMethod, Kind.Reference, [hub]);
  select.object = method;
  const mayFail = method.holder.isInterface && !scope.isTrusted;
  return mayFail ? emitRarelyThrowing(scope, select) : scope.builder.emit(select);
}

function callByProfile(scope: Scope, method: JavaMethod, argumentNodes: Node[], seen: ReceiverProfile): Node | null {
  const site = new ProfiledCall(scope, method, argumentNodes, seen);
  site.tryClass(seen.first, seen.firstCount, seen.second === null);
  site.tryClass(seen.second, seen.secondCount, true);
  return site.finish();
}

class ProfiledCall {
  private readonly results: Join;
  private readonly total: number;
  private remaining: number;
  /** The classes that have been tested for, and the ones to come, are all that were seen. */
  private isComplete: boolean;
  /** What classes that are not tested for have called most, and how often. */
  private readonly commonTarget: JavaMethod | null;
  private commonCount: number;

  constructor(
    private readonly scope: Scope,
    private readonly method: JavaMethod,
    private readonly argumentNodes: Node[],
    seen: ReceiverProfile,
  ) {
    this.results = new Join(scope.builder);
    this.commonTarget = seen.typical === null ? null : trySelect(seen.typical, method);
    this.commonCount = seen.alikeCount;
    this.total = seen.firstCount + seen.secondCount + seen.otherCount;
    this.remaining = this.total;
    this.isComplete = seen.otherCount === 0 && scope.mayDeoptimise(scope.bci, DeoptimisationReason.ReceiverType);
  }

  tryClass(hub: Hub | null, count: int, isLast: boolean): void {
    const scope = this.scope;
    const builder = scope.builder;
    if (hub === null || builder.block === null) return;
    const target = trySelect(hub, this.method);
    if (target === null) this.isComplete = false;
    if (target === null) return;
    if (!this.isComplete && (count < this.total * LEAST_SHARE || this.coversWithMethod(target))) {
      if (target === this.commonTarget) this.commonCount += count;
      return;
    }
    const receiver = this.argumentNodes[0];
    if (isLast && this.isComplete) {
      this.addResult(callOn(scope, target, this.argumentNodes, guardHub(scope, receiver, hub)));
      return;
    }
    this.remaining -= count;
    const actual = loadHub(builder, receiver, true);
    const matched = builder.branchOff(
      Condition.Equal,
      actual,
      builder.constants.reference(hub),
      count + 1,
      this.remaining + 1,
    );
    const others = builder.block;
    builder.block = matched;
    this.addResult(callOn(scope, target, this.argumentNodes, refine(scope, receiver, hub.javaClass, true, true)));
    builder.block = others;
  }

  /** One copy of the callee is then enough. */
  private coversWithMethod(target: JavaMethod): boolean {
    return target === this.commonTarget && this.commonCount >= this.total * LEAST_SHARE;
  }

  private tryMethod(callee: Node, target: JavaMethod): void {
    const builder = this.scope.builder;
    const expected = builder.constants.reference(target);
    const misses = Math.max(0, this.remaining - this.commonCount);
    const matched = builder.branchOff(Condition.Equal, callee, expected, this.commonCount + 1, misses + 1);
    const others = builder.block;
    builder.block = matched;
    this.addResult(callOn(this.scope, target, this.argumentNodes, this.argumentNodes[0]));
    builder.block = others;
  }

  private addResult(result: Node | null): void {
    this.results.addCurrent(this.method.resultKind === Kind.Void ? null : result);
  }

  finish(): Node | null {
    const { scope, method, argumentNodes, commonTarget } = this;
    if (scope.builder.block === null) return this.results.finish();
    const callee = lookUp(scope, method, argumentNodes[0]);
    const isCommon = this.commonCount >= Math.max(this.remaining * LEAST_METHOD_SHARE, this.total * LEAST_SHARE);
    if (commonTarget !== null && isCommon) this.tryMethod(callee, commonTarget);
    if (scope.builder.block !== null) this.addResult(emitJavaCall(scope, callee, argumentNodes, method));
    return this.results.finish();
  }
}
