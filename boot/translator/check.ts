// Prints what is outside the subset in some files: npx tsx boot/translator/check.ts FILE_OR_FOLDER...

import { resolve } from 'node:path';
import { describeProblem, type Problem } from './errors';
import { project } from './project';
import { sourceFilesIn } from './source-files';
import { findProblems } from './translator';

const files = sourceFilesIn(process.argv.slice(2));
const { problems, warnings } = findProblems(files);
const isAskedFor = (problem: Problem): boolean => files.includes(resolve(project.root, problem.path));
const errors = problems.filter(isAskedFor);

for (const problem of errors) console.log(describeProblem(problem));
for (const warning of warnings.filter(isAskedFor))
  console.log(`${describeProblem(warning)} (an error only if this closure reaches the image)`);
console.log(`${files.length} files, ${errors.length} errors`);
process.exitCode = errors.length === 0 ? 0 : 1;
