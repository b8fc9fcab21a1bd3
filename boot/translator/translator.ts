// Translates the VM's TypeScript to class files. docs/vm-language.md says what the subset is.

import { join, resolve } from 'node:path';
import ts from 'typescript';
import { writeClosureClasses } from './closure-classes';
import { describeProblem, TranslationError, type Problem } from './errors';
import { hostedSources } from './hosted-source';
import { translateHostedValues } from './hosted-values';
import { emitInitialisers, emitModule, emitStringMaker, startModule } from './modules';
import { openProject, project, type TranslationOptions } from './project';

export interface Translation {
  /** By class name, like `ouro/vm/classes/hub/Hub`. */
  readonly classFiles: Map<string, Uint8Array>;
  /** By absolute path: the modules as the builder must run them. */
  readonly hostedSources: Map<string, string>;
}

export interface Findings {
  readonly problems: readonly Problem[];
  /** Problems of closures that module initialisers make. They are errors only if the closure reaches the image. */
  readonly warnings: readonly Problem[];
}

function inSourceOrder(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(problems.map((problem) => [describeProblem(problem), problem]));
  return [...distinct.values()].sort((left, right) => left.path.localeCompare(right.path) || left.line - right.line);
}

/** Translates, keeping the result in `project`, and returns what is wrong. */
export function findProblems(rootFiles: string[], options: TranslationOptions = {}): Findings {
  openProject(
    rootFiles.map((file) => resolve(file)),
    options,
  );
  const { files } = project;
  for (const file of files) {
    const typeErrors = options.untypechecked?.includes(file.fileName)
      ? project.program.getSemanticDiagnostics(file)
      : [];
    for (const { start, messageText } of [...project.program.getSyntacticDiagnostics(file), ...typeErrors]) {
      project.problems.push({
        path: project.pathOf(file),
        line: file.getLineAndCharacterOfPosition(start ?? 0).line + 1,
        message: ts.flattenDiagnosticMessageText(messageText, ' '),
      });
    }
  }
  if (project.problems.length > 0) return { problems: inSourceOrder(project.problems), warnings: [] };
  files.forEach(startModule);
  files.forEach(emitModule);
  if (options.standalone) for (const file of files) project.reporting(file, () => emitInitialisers(file));
  project.runJobs();
  if (!options.standalone) for (const file of files) project.tentatively(file, () => translateHostedValues(file));
  project.tentatively(files[0], () => project.runJobs());
  writeClosureClasses();
  project.runJobs();
  if (options.standalone) files.forEach(emitStringMaker);
  return { problems: inSourceOrder(project.problems), warnings: inSourceOrder(project.warnings) };
}

/** Translates `rootFiles`, all that they import, and the library. Throws a TranslationError that lists every problem. */
export function translate(rootFiles: string[], options: TranslationOptions = {}): Translation {
  const { problems } = findProblems(rootFiles, options);
  if (problems.length > 0) throw new TranslationError(problems);
  return {
    classFiles: new Map([...project.classes].map(([name, writer]) => [name, writer.toBytes()])),
    hostedSources: hostedSources(join(project.root, 'boot/translator/hosted-registry')),
  };
}
