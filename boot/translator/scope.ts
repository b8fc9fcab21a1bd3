// The variables of one function. A closure copies the variables that it captures into its own fields, so one that can
// change afterwards lives in a cell that they share.

import ts from 'typescript';
import { cellClassName } from './class-names';
import type { MemberReference } from './class-writer';
import { requireCell } from './closure-classes';
import type { Code } from './code';
import { checkcast } from './conversions';
import { FollowOnError, reject } from './errors';
import { declaredType, type TypedDeclaration } from './inference';
import { NEVER, OBJECT_DESCRIPTOR } from './simple-types';
import { signatureType } from './type-resolution';
import { descriptorOf, isReference, type Bindings, type Type } from './types';
import { computed, effect, type Value } from './values';

export const THIS_NAME = '$this';

export class Variable {
  isAssigned = false;
  isCaptured = false;
  /** Captured before its declaration has run, so its cell is made on entry to its block. */
  isEarly = false;

  constructor(
    readonly name: string,
    readonly type: Type,
    readonly owner: Scope,
    readonly declaration: ts.Node | null,
  ) {}

  get isInCell(): boolean {
    return this.isEarly || (this.isCaptured && this.isAssigned);
  }

  /** Of the slot or the closure's field, which holds either the value or the cell. */
  get holderDescriptor(): string {
    return this.isInCell ? `L${this.cellField.owner};` : descriptorOf(this.type);
  }

  get cellField(): MemberReference {
    const descriptor = isReference(this.type) ? OBJECT_DESCRIPTOR : descriptorOf(this.type);
    requireCell(descriptor);
    return { owner: cellClassName(descriptor), name: 'value', descriptor };
  }

  /** The block, loop or function that the variable is declared in. */
  get block(): ts.Node | undefined {
    const isScope = (node: ts.Node): boolean =>
      ts.isBlock(node) ||
      ts.isCaseBlock(node) ||
      ts.isFunctionLike(node) ||
      ts.isIterationStatement(node, false) ||
      ts.isSourceFile(node);
    return this.declaration === null ? undefined : ts.findAncestor(this.declaration.parent, isScope);
  }
}

export class Scope {
  readonly variables = new Map<ts.Node, Variable>();
  readonly captures: Variable[] = [];
  /** Values that stand for an expression or a declaration which has been evaluated already. */
  readonly replacements = new Map<ts.Node, Value>();
  /** Declarations whose own error has been reported. */
  readonly failed = new Set<ts.Node>();
  readonly thisVariable: Variable | null;
  thisReplacement: Value | null = null;
  bindings: Bindings;
  /** Null while the result is being inferred, as the join of what is returned. */
  resultType: Type | null = null;
  returnedType: Type = NEVER;
  /** The result as the method's descriptor has it. */
  storedResult: Type | null = null;
  /** The class of the closure that this function is the body of. */
  closureName = '';
  /** False in a default argument, which is compiled into a caller that may be in another file. */
  hasLines = true;

  constructor(
    /** Null for code outside the translated functions. Its variables are declared when they are first mentioned. */
    readonly node: ts.Node | null,
    readonly parent: Scope | null,
    thisType: Type | null,
    inheritsThis = false,
  ) {
    this.thisVariable =
      thisType === null ? (inheritsThis ? parent!.thisVariable : null) : new Variable(THIS_NAME, thisType, this, null);
    this.bindings = parent?.bindings ?? new Map();
  }

  static outside(thisType: Type | null): Scope {
    return new Scope(null, null, thisType);
  }

  declare(declaration: ts.Node, name: string, type: Type): Variable {
    const variable = this.variables.get(declaration) ?? new Variable(name, type, this, declaration);
    this.variables.set(declaration, variable);
    return variable;
  }

  find(declaration: ts.NamedDeclaration): Variable {
    if (this.failed.has(declaration)) throw new FollowOnError();
    const known = this.variables.get(declaration);
    if (known !== undefined) return known;
    const isOwn =
      this.node === null ||
      this.node === (ts.findAncestor(declaration.parent, ts.isFunctionLike) ?? declaration.getSourceFile());
    if (!isOwn)
      return this.parent?.find(declaration) ?? reject('this variable is not visible natively; pass it as a parameter');
    const type = ts.isFunctionLike(declaration)
      ? signatureType(declaration)
      : declaredType(declaration as TypedDeclaration);
    const variable = this.declare(declaration, declaration.name!.getText(), type);
    variable.isEarly = this.node !== null;
    return variable;
  }

  private capture(variable: Variable): void {
    if (variable.owner === this || this.captures.includes(variable)) return;
    variable.isCaptured = true;
    this.captures.push(variable);
    this.parent!.capture(variable);
  }

  /** Pushes the value, or the cell if there is one. */
  emitHolder(variable: Variable, code: Code): void {
    if (variable.owner === this) return code.load(variable.holderDescriptor, code.slotOf(variable));
    code.load(OBJECT_DESCRIPTOR, 0);
    code.field('getfield', { owner: this.closureName, name: variable.name, descriptor: variable.holderDescriptor });
  }

  load(variable: Variable): Value {
    this.capture(variable);
    const holder = computed(variable.type, [], (code) => this.emitHolder(variable, code));
    const contents = computed(variable.type, [holder], (code) => code.field('getfield', variable.cellField));
    const fromCell = (): Value =>
      isReference(variable.type) ? checkcast(contents, variable.type, descriptorOf(variable.type)) : contents;
    return {
      type: variable.type,
      emit: (code) => (variable.isInCell ? fromCell() : holder).emit(code),
      discard: () => {},
    };
  }

  loadThis(): Value {
    if (this.thisReplacement !== null) return this.thisReplacement;
    return this.load(
      this.thisVariable ?? reject("there is no 'this' here; use a class, or an arrow function inside one"),
    );
  }

  store(variable: Variable, value: Value): Value {
    this.capture(variable);
    return effect((code) => {
      if (variable.isInCell) this.emitHolder(variable, code);
      value.emit(code);
      if (variable.isInCell) code.field('putfield', variable.cellField);
      else code.store(variable.holderDescriptor, code.slotOf(variable));
    });
  }

  /** Gives the variable a slot, and a new cell if it needs one. */
  emitAllocation(variable: Variable, code: Code): void {
    const slot = code.allocate(variable, variable.holderDescriptor);
    if (!variable.isInCell) return;
    code.construct(variable.cellField.owner, '()V', () => {});
    code.store(OBJECT_DESCRIPTOR, slot);
  }

  initialise(variable: Variable, value: Value): Value {
    const store = this.store(variable, value);
    return effect((code) => {
      if (!variable.isEarly) this.emitAllocation(variable, code);
      store.emit(code);
    });
  }
}
