// A source file is a class, whose static members are the file's functions, its variables and its string constants.

import ts from 'typescript';
import { construct, given } from './calls';
import { Access, type MemberReference } from './class-writer';
import { emitClass, fieldFlags, initialiseFields } from './classes';
import { Label, type Code } from './code';
import { classInfoOf } from './declarations';
import { fieldDirectives, hasDirective, isHostedOnly } from './directives';
import { emitMethod, emitRoutine } from './functions';
import { factsOfFile } from './hosted-source';
import { makeTypedArray } from './literals';
import { moduleClassOf, routineOf, type Field } from './members';
import { project } from './project';
import { enumValue } from './references';
import { Scope } from './scope';
import { INT, OBJECT_CLASS, OBJECT_DESCRIPTOR, TYPED_ARRAYS } from './simple-types';
import { compileStatement } from './statements';
import { descriptorOf, stringType } from './types';
import { computed, constant, effect, type Value } from './values';

/** A static field is declared when it is first used, so that the image holds nothing that only the build needed. */
export function staticField(field: Field): MemberReference {
  const node = field.node!;
  const reference = {
    owner: field.owner?.use() ?? moduleClassOf(node),
    name: field.name,
    descriptor: descriptorOf(field.type),
  };
  project.once(`${reference.owner}.${field.name}`, () => {
    const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
    project.classes
      .get(reference.owner)
      ?.addField(
        Access.Static | fieldFlags(field),
        field.name,
        reference.descriptor,
        fieldDirectives(field.type, root),
      );
    if (field.owner === null) factsOfFile(node).variables.push(field.name);
  });
  return reference;
}

export function stringField(source: ts.Node | undefined, text: string): MemberReference {
  const { strings } = factsOfFile(source!);
  if (!strings.has(text)) strings.set(text, `$string${strings.size}`);
  const reference = { owner: moduleClassOf(source!), name: strings.get(text)!, descriptor: descriptorOf(stringType()) };
  project.classes.get(reference.owner)!.addField(Access.Static | Access.Final, reference.name, reference.descriptor);
  return reference;
}

function emitEnumNames(node: ts.EnumDeclaration, code: Code): void {
  const names = new Map(node.members.map((member) => [enumValue(member).constant as number, member.name.getText()]));
  const labels = new Map([...names.keys()].map((key) => [key, new Label()]));
  const otherwise = new Label();
  code.load('I', 0);
  code.switch(labels, otherwise);
  for (const [key, label] of [...labels, [NaN, otherwise] as const]) {
    code.bind(label);
    constant(stringType(), names.get(key) ?? 'undefined').emit(code);
    code.return(OBJECT_DESCRIPTOR);
  }
}

/** `Kind[kind]`. */
export function enumName(node: ts.EnumDeclaration, value: Value): Value {
  const method = {
    owner: moduleClassOf(node),
    name: `${node.name.text}$name`,
    descriptor: `(I)${descriptorOf(stringType())}`,
  };
  return computed(stringType(), [value], (code) => {
    project.once(`${method.owner}.${method.name}`, () =>
      emitMethod(project.classes.get(method.owner)!, Access.Static, method.name, method.descriptor, node, (body) =>
        emitEnumNames(node, body),
      ),
    );
    code.invoke('static', method);
  });
}

export function startModule(file: ts.SourceFile): void {
  project.addClass(moduleClassOf(file), OBJECT_CLASS, Access.Final, file);
}

export function emitModule(file: ts.SourceFile): void {
  for (const node of file.statements) {
    if (ts.isFunctionDeclaration(node) && node.body && !isHostedOnly(node) && !hasDirective(node, 'specialised'))
      emitRoutine(routineOf(node));
    if (ts.isClassDeclaration(node) && !isHostedOnly(node)) project.reporting(node, () => emitClass(classInfoOf(node)));
  }
}

function runsAtLoad(node: ts.Statement): boolean {
  if (ts.isVariableStatement(node)) return !isHostedOnly(node);
  return (
    ts.isExpressionStatement(node) || ts.isIterationStatement(node, false) || ts.isIfStatement(node) || ts.isBlock(node)
  );
}

function addInitialiser(className: string, node: ts.Node, steps: readonly { emit(code: Code): void }[]): void {
  emitMethod(project.classes.get(className)!, Access.Static, '<clinit>', '()V', node, (code) => {
    for (const step of steps) step.emit(code);
    code.return('V');
  });
}

/** Only for standalone classes. In the VM, initialisers have run on Node. */
export function emitInitialisers(file: ts.SourceFile): void {
  const scope = new Scope(file, null, null);
  const owner = moduleClassOf(file);
  const makeStrings = effect((code) => code.invoke('static', { owner, name: '$makeStrings', descriptor: '()V' }));
  addInitialiser(owner, file, [
    makeStrings,
    ...file.statements.filter(runsAtLoad).map((node) => compileStatement(node, scope)),
  ]);
  for (const node of file.statements.filter(ts.isClassDeclaration).filter((node) => !isHostedOnly(node))) {
    addInitialiser(classInfoOf(node).name, node, [initialiseFields(classInfoOf(node), true, scope)]);
  }
}

/** Only for standalone classes, once all their strings are known. */
export function emitStringMaker(file: ts.SourceFile): void {
  emitMethod(project.classes.get(moduleClassOf(file))!, Access.Static, '$makeStrings', '()V', file, (code) => {
    for (const text of factsOfFile(file).strings.keys()) {
      const chars = Array.from({ length: text.length }, (_, index) => given(constant(INT, text.charCodeAt(index))));
      construct(stringType(), [given(makeTypedArray(TYPED_ARRAYS.get('Uint16Array')!, chars))]).emit(code);
      code.field('putstatic', stringField(file, text));
    }
    code.return('V');
  });
}
