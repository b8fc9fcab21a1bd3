// Directives are JSDoc tags. They are read from the comment's text, so that one line can hold several.

import ts from 'typescript';
import type { Type } from './types';

const WITH_ARGUMENT = [
  'alias',
  'bytecode',
  'c',
  'entry',
  'export',
  'intrinsic',
  'requires',
  'substitute',
  'superclass',
  'template',
  'stub',
];
const IGNORED = ['param', 'returns', 'throws', 'see', 'link', 'example', 'deprecated'];
const TAG = /(?<=^|[\s*])@(\w+)((?:(?!\s@|\*\/)[^\n])*)/g;

/** Each is "name" or "name argument". */
export type Directives = readonly string[];

function parseComment(comment: string): string[] {
  return [...comment.matchAll(TAG)]
    .filter(([, name]) => !IGNORED.includes(name))
    .map(([, name, rest]) => (WITH_ARGUMENT.includes(name) ? `${name} ${rest.trim()}`.trim() : name));
}

function commentsAt(text: string, position: number): string[][] {
  const ranges = [...(ts.getLeadingCommentRanges(text, position) ?? [])];
  if (ranges.length === 0) ranges.push(...(ts.getTrailingCommentRanges(text, position) ?? []));
  return ranges
    .filter((range) => text.startsWith('/**', range.pos))
    .map((range) => parseComment(text.slice(range.pos, range.end)));
}

const cache = new WeakMap<ts.Node, Directives>();

export function directivesOf(node: ts.Node): Directives {
  let directives = cache.get(node);
  if (directives === undefined) {
    const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const last = commentsAt(node.getSourceFile().text, commented.pos).at(-1) ?? [];
    directives = last.includes('module') ? [] : last;
    cache.set(node, directives);
  }
  return directives;
}

/** The directive's argument, '' if it has none, or undefined if the directive is absent. */
export function directiveArgument(directives: Directives, name: string): string | undefined {
  return directives.find((text) => text === name || text.startsWith(`${name} `))?.slice(name.length + 1);
}

export function hasDirective(node: ts.Node, name: string): boolean {
  return directiveArgument(directivesOf(node), name) !== undefined;
}

const hostedFiles = new WeakMap<ts.SourceFile, boolean>();

export function isHostedOnlyFile(file: ts.SourceFile): boolean {
  if (!hostedFiles.has(file)) {
    const isTagged = commentsAt(file.text, 0).some((tags) => tags.includes('module') && tags.includes('hostedOnly'));
    hostedFiles.set(file, isTagged || file.isDeclarationFile);
  }
  return hostedFiles.get(file)!;
}

export function isHostedOnly(declaration: ts.Node): boolean {
  return hasDirective(declaration, 'hostedOnly') || isHostedOnlyFile(declaration.getSourceFile());
}

export function hasModifier(node: ts.Node, modifier: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as ts.Declaration) & modifier) !== 0;
}

/** A `long` and an `Address` have one descriptor, so a directive says which fields are bigints on Node. */
export function fieldDirectives(type: Type, node: ts.Node | undefined): Directives {
  const written = node === undefined ? [] : directivesOf(node);
  return type.kind === 'long' ? [...written, 'bigint'] : written;
}
