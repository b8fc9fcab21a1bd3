// Makes a program from the listing of one method. The method's class is `Subject`, which extends `p/Parent`.

import { Access } from '../../../../vm/classfile/access-flags';
import { ReferenceKind } from '../../../../vm/classfile/constant-pool';
import { Sort } from '../../../../vm/classfile/verifier/types';
import { ClassAssembler, table, u2 } from '../../../java/class-assembler';
import type { Program } from './verdicts';

export interface Details {
  /** A name and a descriptor. The method is static unless it is a constructor. */
  method?: string;
  maxStack?: number;
  maxLocals?: number;
  /** By label, in order: `locals | stack`. A type is a letter of `SORT_LETTERS`, a class name, or `@label` of a `new`. */
  frames?: Record<string, string>;
  /** The bytes of the attribute, in place of `frames`. */
  stackMapTable?: number[];
  /** Each is `start end handler` and perhaps a class name. A position is a label or a number. */
  handlers?: string[];
  /** The start and the length of an entry in the LocalVariableTable. */
  variable?: number[];
}

/** In the order of `Sort`. */
const SORT_LETTERS = ['-', 'I', 'F', 'D', 'J', 'N', 'U'];
const FULL_FRAME = 255;
const INTERFACE = Access.Public | Access.Interface | Access.Abstract;

function helper(name: string, setUp: (assembler: ClassAssembler) => void): [string, Uint8Array] {
  const assembler = new ClassAssembler(name, 61);
  setUp(assembler);
  return [name, assembler.toBytes()];
}

const HELPERS = [
  helper('p/Parent', (parent) => {
    const construct = `aload_0, invokespecial ${parent.member('java/lang/Object', '<init>', '()V')}, return`;
    parent.method('<init>', '()V', construct, { access: Access.Protected });
    parent.method('guarded', '()V', 'return', { access: Access.Protected });
    parent.method('open', '()V', 'return', { access: Access.Public });
    parent.field('guarded', 'I', Access.Protected);
  }),
  helper('Left', (left) => (left.superclass = 'p/Parent')),
  helper('Right', (right) => (right.superclass = 'p/Parent')),
  helper('Far', (far) => (far.access = INTERFACE)),
  helper('Near', (near) => Object.assign(near, { access: INTERFACE, interfaces: ['Far'] })),
];

/** What may stand between braces in a listing. `Object`, `String` and the like are those of `java/lang`. */
function constant(assembler: ClassAssembler, text: string): number {
  const [first, second, third] = text.split(' ');
  if (first === 'string') return assembler.string('text');
  if (first === 'long') return assembler.long(1n);
  if (first === 'type') return assembler.methodType(second);
  if (first === 'dynamic') {
    return assembler.dynamic(assembler.methodHandle(ReferenceKind.InvokeStatic, 'Left', 'link', '()V'), 'name', second);
  }
  if (second === undefined) return assembler.class(first);
  return first.startsWith('*')
    ? assembler.interfaceMethod(first.slice(1), second, third)
    : assembler.member(first, second, third);
}

function qualify(text: string): string {
  return text.replace(/(Object|String|Throwable|Error|Cloneable)\b/g, 'java/lang/$1');
}

function words(text: string): string[] {
  return text.split(' ').filter((word) => word !== '');
}

function stackMapTable(assembler: ClassAssembler, frames: Record<string, string>, labels: Map<string, number>) {
  const encodeType = (type: string): number[] => {
    if (SORT_LETTERS.includes(type)) return [SORT_LETTERS.indexOf(type)];
    if (type.startsWith('@')) return [Sort.Uninitialised, ...u2(labels.get(type.slice(1))!)];
    return [Sort.Named, ...u2(assembler.class(qualify(type)))];
  };
  let previous = -1;
  const entries = Object.entries(frames).map(([label, frame]) => {
    const delta = labels.get(label)! - previous - 1;
    previous += delta + 1;
    const [locals, stack = ''] = frame.split('|');
    return [FULL_FRAME, ...u2(delta), ...table(words(locals).map(encodeType)), ...table(words(stack).map(encodeType))];
  });
  return table(entries);
}

function codeAttributes(assembler: ClassAssembler, details: Details, labels: Map<string, number>): number[][] {
  const maps = details.stackMapTable ?? stackMapTable(assembler, details.frames ?? {}, labels);
  const attributes = [assembler.attribute('StackMapTable', maps)];
  if (details.variable === undefined) return attributes;
  const variable = u2(...details.variable, assembler.utf8('variable'), assembler.utf8('I'), 0);
  return [...attributes, assembler.attribute('LocalVariableTable', table([variable]))];
}

function handlerEntry(assembler: ClassAssembler, text: string, labels: Map<string, number>): number[] {
  const [start, end, handler, type] = words(text);
  const positions = [start, end, handler].map((position) => labels.get(position) ?? Number(position));
  return u2(...positions, type === undefined ? 0 : assembler.class(qualify(type)));
}

export function assemble(listing: string, details: Details, version: number): Program {
  const subject = new ClassAssembler('Subject', version);
  subject.superclass = 'p/Parent';
  subject.interfaces = ['Near'];
  subject.field('own', 'I', Access.Private);
  const [name, descriptor] = words(qualify(details.method ?? 'run ()V'));
  const code = qualify(listing).replace(/\{(.*?)\}/g, (_, text: string) => `${constant(subject, text)}`);
  // `bytes` takes a constant's index as one byte, which is enough here.
  subject.method(name, descriptor, code, {
    access: name === '<init>' ? Access.Public : Access.Static,
    maxStack: details.maxStack ?? 6,
    maxLocals: details.maxLocals ?? 4,
    handlers: (labels) => (details.handlers ?? []).map((text) => handlerEntry(subject, text, labels)),
    codeAttributes: (labels) => codeAttributes(subject, details, labels),
  });
  return new Map([['Subject', subject.toBytes()], ...HELPERS]);
}
