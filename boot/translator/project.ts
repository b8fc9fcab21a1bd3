// The state of one run of the translator: its sources, its output and its problems.
//
// TypeScript's checker resolves names. Types are inferred here instead, because the checker forgets that `a + b` is
// an int, and is slow. It is asked for a type only where flow narrowing matters, and in code that runs on Node.

import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { ClassWriter } from './class-writer';
import { isHostedOnlyFile } from './directives';
import { FollowOnError, reject, SubsetError, type Problem } from './errors';
import { resolveImport } from './source-files';

export interface TranslationOptions {
  /** The folder that holds `vm/system`, and that class names are relative to. By default, this project. */
  readonly projectRoot?: string;
  /** Compiles module initialisers to `<clinit>`, and intrinsics to their bodies, so that any JVM can run the classes. */
  readonly standalone?: boolean;
  /** Makes int arithmetic end the process when it overflows, unless the source says that it wraps. */
  readonly checksOverflow?: boolean;
  /** Files that `tsc` may never have seen, so that the translator must ask for their type errors itself. */
  readonly untypechecked?: readonly string[];
}

const LIBRARY_MODULES = [
  'arrays',
  'box',
  'cursor',
  'error',
  'hash-table',
  'iteration',
  'list',
  'math',
  'number-parsing',
  'number-text',
  'numbers',
  'strings',
  'string-builder',
  'typed-arrays',
];

const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
  noEmit: true,
};

/** Leaves npm packages unresolved: only code that runs on Node can use them. */
function createProgram(rootNames: string[]): ts.Program {
  const host = ts.createCompilerHost(COMPILER_OPTIONS, true);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.resolveModuleNameLiterals = (names, importer) =>
    names.map(({ text }) => {
      const resolvedFileName = resolveImport(text, importer) ?? '';
      const exists = host.fileExists(resolvedFileName);
      return { resolvedModule: exists ? { resolvedFileName, extension: ts.Extension.Ts } : undefined };
    });
  return ts.createProgram({ rootNames, options: COMPILER_OPTIONS, host });
}

export class Project {
  readonly root: string;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The roots, the library and all that they import, but for what is `@hostedOnly`. */
  readonly files: ts.SourceFile[];
  readonly classes = new Map<string, ClassWriter>();
  problems: Problem[] = [];
  /** Problems of closures made at build time, which matter only if the closure reaches the image. */
  readonly warnings: Problem[] = [];
  private readonly library = new Map<string, ts.Declaration>();
  private readonly symbols = new Map<ts.Node, ts.Symbol | undefined>();
  private readonly jobs: (() => void)[] = [];
  private readonly scheduled = new Set<string>();
  private readonly states = new Map<() => unknown, unknown>();

  constructor(
    rootFiles: string[],
    readonly options: TranslationOptions,
  ) {
    this.root = options.projectRoot ?? join(dirname(fileURLToPath(import.meta.url)), '../..');
    const libraryPaths = LIBRARY_MODULES.map((name) => join(this.root, 'vm/system', `${name}.ts`));
    if (options.checksOverflow) libraryPaths.push(join(this.root, 'vm/runtime/overflow.ts'));
    this.program = createProgram([...libraryPaths, ...rootFiles]);
    this.checker = this.program.getTypeChecker();
    this.files = this.reachableFiles([...libraryPaths, ...rootFiles]);
    for (const path of libraryPaths) {
      for (const symbol of this.checker.getExportsOfModule(this.checker.getSymbolAtLocation(this.fileAt(path))!)) {
        this.library.set(symbol.name, symbol.declarations![0]);
      }
    }
  }

  private fileAt(path: string): ts.SourceFile {
    const file = this.program.getSourceFile(path);
    if (file === undefined) throw new Error(`cannot read ${path}`);
    return file;
  }

  private reachableFiles(paths: string[]): ts.SourceFile[] {
    const reached = new Set(paths.map((path) => this.fileAt(path)));
    for (const file of reached) {
      if (isHostedOnlyFile(file)) continue;
      for (const statement of file.statements) {
        if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
        const imported = statement.moduleSpecifier && this.checker.getSymbolAtLocation(statement.moduleSpecifier);
        if (imported?.valueDeclaration !== undefined) reached.add(imported.valueDeclaration.getSourceFile());
      }
    }
    return [...reached].filter((file) => !isHostedOnlyFile(file));
  }

  pathOf(node: ts.Node): string {
    return relative(this.root, node.getSourceFile().fileName);
  }

  libraryDeclaration(name: string): ts.Declaration {
    return this.library.get(name) ?? reject(`the VM's library has no '${name}'; add it to vm/system`);
  }

  hasInLibrary(name: string): boolean {
    return this.library.has(name);
  }

  /** Follows imports and re-exports. Undefined for a name that is not declared in any file read. */
  resolve(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return target?.declarations?.length ? target : undefined;
  }

  symbolAt(name: ts.Node): ts.Symbol | undefined {
    if (!this.symbols.has(name)) {
      const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name;
      this.symbols.set(
        name,
        this.resolve(
          isShorthand
            ? this.checker.getShorthandAssignmentValueSymbol(name.parent)
            : this.checker.getSymbolAtLocation(name),
        ),
      );
    }
    return this.symbols.get(name);
  }

  addClass(name: string, superName: string, flags: number, source?: ts.Node): ClassWriter {
    const writer = new ClassWriter(name, superName, flags, source && this.pathOf(source));
    this.classes.set(name, writer);
    return writer;
  }

  /** Schedules `job`, unless one of that key has been scheduled before. */
  once(key: string, job: () => void): void {
    if (this.scheduled.has(key)) return;
    this.scheduled.add(key);
    this.jobs.push(job);
  }

  runJobs(): void {
    while (this.jobs.length > 0) for (const job of this.jobs.splice(0)) job();
  }

  /** What `create` returned the first time in this run. It lets each part of the translator keep its own tables. */
  state<T>(create: () => T): T {
    if (!this.states.has(create)) this.states.set(create, create());
    return this.states.get(create) as T;
  }

  /** Runs `action`, and records its error instead of passing it on. */
  reporting<T>(node: ts.Node, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (error instanceof SubsetError) this.report(error.node ?? node, error.message);
      else if (!(error instanceof FollowOnError)) this.report(node, `the translator failed: ${(error as Error).stack}`);
      return undefined;
    }
  }

  report(node: ts.Node, message: string): void {
    this.problems.push({ path: this.pathOf(node), line: lineOf(node), message });
  }

  /** Runs `action` and returns the problems that it met, without recording them. */
  tentatively(node: ts.Node, action: () => void): Problem[] {
    const recorded = this.problems;
    const met: Problem[] = (this.problems = []);
    this.reporting(node, action);
    this.problems = recorded;
    return met;
  }
}

export function lineOf(node: ts.Node): number {
  const file = node.getSourceFile();
  return file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1;
}

/** The run in progress. */
export let project: Project;

export function openProject(rootFiles: string[], options: TranslationOptions): void {
  project = new Project(rootFiles, options);
}
