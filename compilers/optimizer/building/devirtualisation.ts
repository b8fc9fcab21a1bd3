// Virtual and interface calls. The callee is found from the receiver's exact type if that is known; else from the
// class hierarchy; else the classes in the profile are tested for; and only then is it looked up at run time.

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
  const hub = loadHub(scope.builder, argumentNodes[0], !scope.isTrusted);
  const select = scope.newNodeHere(Op.SelectMethod, Kind.Reference, [hub]);
  select.object = method;
  const mayFail = method.holder.isInterface && !scope.isTrusted;
  const callee = mayFail ? emitRarelyThrowing(scope, select) : scope.builder.emit(select);
  return emitJavaCall(scope, callee, argumentNodes, method);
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

  constructor(
    private readonly scope: Scope,
    private readonly method: JavaMethod,
    private readonly argumentNodes: Node[],
    seen: ReceiverProfile,
  ) {
    this.results = new Join(scope.builder);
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
    if (target === null || (!this.isComplete && count < this.total * LEAST_SHARE)) return;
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

  private addResult(result: Node | null): void {
    this.results.addCurrent(this.method.resultKind === Kind.Void ? null : result);
  }

  finish(): Node | null {
    if (this.scope.builder.block !== null) this.addResult(dispatch(this.scope, this.method, this.argumentNodes));
    return this.results.finish();
  }
}
