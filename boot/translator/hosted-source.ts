// JavaScript hides module variables and captures from reflection, and does not know a literal's interface. So the
// builder runs a copy of each module that tells hosted-registry.ts. Text is only inserted, and no line moves.

import ts from 'typescript';
import { functionClasses } from './closure-classes';
import type { ClosureNode } from './closures';
import { classInfoOf } from './declarations';
import { isHostedOnly } from './directives';
import { moduleClassOf } from './members';
import { project } from './project';
import { THIS_NAME, type Scope, type Variable } from './scope';

interface FileFacts {
  readonly variables: string[];
  /** From the text to the name of its field. */
  readonly strings: Map<string, string>;
}

/** What translation has learnt that the hosted copies must tell. */
interface HostedFacts {
  readonly files: Map<ts.SourceFile, FileFacts>;
  readonly closures: Map<ClosureNode, Scope>;
  /** Why a closure has no class. */
  readonly failures: Map<ClosureNode, string>;
  readonly literals: Map<ts.ObjectLiteralExpression, string>;
  /** The names of each record's fields. */
  readonly records: Map<string, string[]>;
}

export function hostedFacts(): HostedFacts {
  return { files: new Map(), closures: new Map(), failures: new Map(), literals: new Map(), records: new Map() };
}

export function factsOfFile(node: ts.Node): FileFacts {
  const { files } = project.state(hostedFacts);
  const file = node.getSourceFile();
  if (!files.has(file)) files.set(file, { variables: [], strings: new Map() });
  return files.get(file)!;
}

const CALLBACK_METHODS =
  /^(map|flatMap|filter|forEach|some|every|find(Last)?(Index)?|reduce(Right)?|sort|toSorted|from|replace(All)?)$/;

/** Whether the closure is called at once, or handed to a method like `map`, and so cannot reach the image. */
export function isTransientCallback(node: ClosureNode): boolean {
  const use = ts.isParenthesizedExpression(node.parent) ? node.parent : node;
  if (!ts.isCallExpression(use.parent)) return false;
  const callee = use.parent.expression;
  return callee === use || (ts.isPropertyAccessExpression(callee) && CALLBACK_METHODS.test(callee.name.text));
}

class Insertions {
  private readonly insertions: { position: number; order: number; text: string }[] = [];
  private readonly cells = new Set<Variable>();

  /** Wrappers that meet at one position nest as their nodes do. */
  wrap(node: ts.Node, before: string, after: string): void {
    const width = node.end - node.getStart();
    this.insertions.push(
      { position: node.getStart(), order: 1 / width, text: before },
      { position: node.end, order: -1 / width, text: after },
    );
  }

  atStartOf(block: ts.Block, text: string): void {
    this.insertions.push({ position: block.getStart() + 1, order: 0, text });
  }

  /** The closures that share a variable must be seen to share its cell, so the cell is an object made with the variable. */
  cellOf(variable: Variable): string {
    const cell = `new $hosted.Cell(${JSON.stringify(variable.cellField.owner)}, () => ${variable.name})`;
    const owner = variable.block!;
    const block = ts.isFunctionLike(owner)
      ? (owner as ts.FunctionLikeDeclaration).body!
      : ts.isIterationStatement(owner, false)
        ? owner.statement
        : owner;
    if (!ts.isBlock(block)) return cell;
    if (!this.cells.has(variable)) this.atStartOf(block, `const ${variable.name}$cell = ${cell};`);
    this.cells.add(variable);
    return `${variable.name}$cell`;
  }

  applyTo(text: string): string {
    const sorted = this.insertions.sort((left, right) => left.position - right.position || left.order - right.order);
    const pieces = sorted.map(
      ({ position, text: inserted }, index) => text.slice(sorted[index - 1]?.position ?? 0, position) + inserted,
    );
    return pieces.join('') + text.slice(sorted.at(-1)?.position ?? 0);
  }
}

function tagClosure(node: ClosureNode, tag: string, insertions: Insertions): void {
  if (ts.isMethodDeclaration(node))
    insertions.wrap(node.parent, '$hosted.method(', `, ${JSON.stringify(node.name.getText())}, ${tag})`);
  else if (!ts.isFunctionDeclaration(node)) insertions.wrap(node, '$hosted.closure(', `, ${tag})`);
  else if (ts.isBlock(node.parent)) insertions.atStartOf(node.parent, `$hosted.closure(${node.name!.text}, ${tag});`);
}

function registration(file: ts.SourceFile): string {
  const { variables, strings } = factsOfFile(file);
  const statics = [
    ...variables.map((name) => `${name}: () => ${name}`),
    ...[...strings].map(([text, name]) => `${name}: () => ${JSON.stringify(text)}`),
  ];
  const classes = file.statements.filter(ts.isClassDeclaration).filter((node) => !isHostedOnly(node));
  const functions = [...project.state(functionClasses)].filter(([routine]) => routine.node.getSourceFile() === file);
  return [
    `$hosted.module(${JSON.stringify(moduleClassOf(file))}, { ${statics.join(', ')} });`,
    ...classes.map((node) => `$hosted.declaredClass(${node.name!.text}, ${JSON.stringify(classInfoOf(node).name)});`),
    ...functions.map(
      ([routine, { name }]) =>
        `$hosted.closure(${routine.owner ? `${routine.owner.simpleName}.` : ''}${routine.name}, ${JSON.stringify(name)}, null);`,
    ),
  ].join('\n');
}

export function hostedSources(registryPath: string): Map<string, string> {
  const facts = project.state(hostedFacts);
  const insertionsByFile = new Map(project.files.map((file) => [file, new Insertions()]));
  const insertionsAt = (node: ts.Node): Insertions => insertionsByFile.get(node.getSourceFile())!;
  for (const [node, { closureName, captures }] of facts.closures) {
    if (isTransientCallback(node)) continue;
    const source = (variable: Variable): string =>
      variable.name === THIS_NAME ? 'this' : variable.isInCell ? insertionsAt(node).cellOf(variable) : variable.name;
    const reader =
      captures.length === 0
        ? 'null'
        : `() => ({ ${captures.map((variable) => `${variable.name}: ${source(variable)}`).join(', ')} })`;
    tagClosure(node, `${JSON.stringify(closureName)}, ${reader}`, insertionsAt(node));
  }
  for (const [node, reason] of facts.failures)
    tagClosure(node, `null, () => ${JSON.stringify(reason)}`, insertionsAt(node));
  for (const [node, name] of facts.literals) {
    insertionsAt(node).atStartOf(node as unknown as ts.Block, `[$hosted.LITERAL_CLASS]: ${JSON.stringify(name)}, `);
  }
  const footer = `import * as $hosted from ${JSON.stringify(registryPath)};`;
  const records = `$hosted.records(${JSON.stringify([...facts.records])});`;
  return new Map(
    project.files.map((file, index) => [
      file.fileName,
      [insertionsByFile.get(file)!.applyTo(file.text), footer, registration(file), index === 0 ? records : ''].join(
        '\n',
      ),
    ]),
  );
}
