// The VM functions that C code may call: those tagged `export`, which become symbols of the library, and `entry`.
//
// Each has a few instructions that put its number in a register and jump to the one entry stub. VM code takes its
// arguments where C does, so all that stands between the two is the thread, its state, handles and exceptions.

import type { JavaMethod } from '../classes/java-method';
import { Kind } from '../system/kind';
import { framePointer, setThreadRegister } from '../system/machine';
import { loadAddress, loadInt, loadLong, storeAddress, storeInt, storeLong, storePointer } from '../system/memory';
import { WORD_SIZE } from '../system/memory';
import { addressToLong, longToAddress } from '../system/numbers';
import { referenceAt } from '../system/object-memory';
import type { Address, int, long, Reference } from '../system/types';
import { floatsTaken, integersTaken, NONE_TAKEN, placeOfNext, stackWordsTaken, takeNext } from './argument-places';
import { callWithAreas, narrowBits } from './calls';
import { codeCalling } from './code-cache';
import { throwJava } from './exceptions';
import { callerFrame, returnAddress } from './frames';
import { newLocalHandle, resolveHandle } from './handles';
import { fatal } from './log';
import { enterNativeAt, leaveNative } from './safepoint';
import { EntryCode } from './stub-code';
import { ENTRY_ANCHOR_OFFSET, ENTRY_INDEX_OFFSET, ENTRY_REGISTERS_OFFSET, ENTRY_VA_LIST_OFFSET } from './stubs';
import { FLOAT_AREA_OFFSET, FLOAT_AREA_STRIDE, STACK_ARGUMENTS_OFFSET } from './stubs';
import { currentThread, ThreadState } from './thread';
import { threadOfCaller } from './thread-lifecycle';
import { toJavaThrowable } from './unwinder';

// The fields of a `va_list`, after the offset of the next integer in the register area.
export const VA_FLOAT_OFFSET: int = 4;
export const VA_STACK: int = 8;
export const VA_REGISTERS: int = 16;

/** All are in the image, and so may be used while the thread is native. */
export class EntryPoint {
  address: Address = 0;

  /**
   * @param method null for a symbol that must exist but is not implemented
   * @param isRaw it runs with no thread, and takes and returns only primitives
   * @param taken the places of its declared parameters
   */
  constructor(
    readonly name: string,
    readonly method: JavaMethod | null,
    readonly isExported: boolean,
    readonly isRaw: boolean,
    readonly taken: int,
  ) {}
}

export const entryPoints: EntryPoint[] = [];
const entryPointsByName: Map<string, EntryPoint> = new Map<string, EntryPoint>();

/**
 * `argument` is the text after the tag: a name, and perhaps the word `raw`.
 * @hostedOnly
 */
export function registerEntryPoint(method: JavaMethod, directive: 'export' | 'entry', argument: string): void {
  const words = argument.split(/\s+/).filter((word) => word !== '');
  const isRaw = words.at(-1) === 'raw';
  const name = (isRaw ? words.slice(0, -1) : words)[0] ?? method.name;
  const kinds: Kind[] = [...method.argumentKinds];
  if (isRaw && [...kinds, method.resultKind].includes(Kind.Reference)) {
    throw new Error(`${name} is a raw entry point, so it can take and return only primitives`);
  }
  const taken = kinds.reduce((sofar: int, kind) => takeNext(sofar, kind), NONE_TAKEN);
  addEntryPoint(new EntryPoint(name, method, directive === 'export', isRaw, taken));
}

/**
 * Exports a symbol that throws an `InternalError` naming it.
 * @hostedOnly
 */
export function registerUnimplementedExport(name: string): void {
  addEntryPoint(new EntryPoint(name, null, true, false, NONE_TAKEN));
}

/** @hostedOnly */
function addEntryPoint(entryPoint: EntryPoint): void {
  if (entryPointsByName.has(entryPoint.name)) throw new Error(`there are two entry points named ${entryPoint.name}`);
  entryPoints.push(entryPoint);
  entryPointsByName.set(entryPoint.name, entryPoint);
}

/** Zero if there is none. */
function findEntryPoint(name: string): Address {
  const entryPoint: EntryPoint | null = entryPointsByName.get(name) ?? null;
  return entryPoint === null ? 0 : entryPoint.address;
}

/** A C function pointer. */
export function entryPointAddress(name: string): Address {
  const address = findEntryPoint(name);
  if (address === 0) fatal('there is no entry point named', name);
  return address;
}

/**
 * Called by the entry stub, whose frame holds the arguments. The thread register holds whatever C left in it.
 * @neverInline
 */
export function enterFromC(index: int, stub: Address): long {
  const entryPoint = entryPoints[index];
  if (entryPoint.isRaw) return callEntryPoint(entryPoint, stub);
  const thread = threadOfCaller() ?? fatal('a thread that is not attached called', entryPoint.name);
  if (thread.state !== ThreadState.Native)
    fatal('C code that was called without leaving the VM called', entryPoint.name);
  setThreadRegister(thread);
  return enterFromNative(entryPoint, stub);
}

/** @neverInline */
function enterFromNative(entryPoint: EntryPoint, stub: Address): long {
  leaveNative();
  const anchor = currentThread().anchor;
  storeAddress(stub + ENTRY_ANCHOR_OFFSET, anchor);
  const result = callCatching(entryPoint, stub);
  enterNativeAt(anchor);
  return result;
}

/** @neverInline */
function callCatching(entryPoint: EntryPoint, stub: Address): long {
  try {
    const method = entryPoint.method ?? throwUnimplemented(entryPoint.name);
    convertArguments(method, stub);
    const bits = callEntryPoint(entryPoint, stub);
    if (method.resultKind !== Kind.Reference) return bits;
    return addressToLong(newLocalHandle(referenceAt(longToAddress(bits))));
  } catch (thrown) {
    makePending(thrown as Reference);
    return 0n;
  }
}

function throwUnimplemented(name: string): never {
  return throwJava('java/lang/InternalError', `${name} is not implemented in Ouro`);
}

function makePending(thrown: Reference): void {
  try {
    currentThread().pendingException = toJavaThrowable(thrown);
  } catch (failure) {
    if (failure instanceof Error) fatal(failure.message);
    currentThread().pendingException = failure as Reference;
  }
}

/**
 * In place: handles become objects. No safepoint comes between this and the call.
 * @noAllocation
 */
function convertArguments(method: JavaMethod, stub: Address): void {
  const kinds = method.argumentKinds;
  let taken = NONE_TAKEN;
  for (let index = 0; index < kinds.length; index++) {
    const kind: Kind = kinds[index];
    const place = placeOfNext(taken, kind, stub + ENTRY_REGISTERS_OFFSET, stub + STACK_ARGUMENTS_OFFSET);
    if (kind === Kind.Reference) storePointer(place, resolveHandle(loadAddress(place)));
    else if (kind === Kind.Boolean) storeLong(place, narrowBits(loadLong(place), kind));
    taken = takeNext(taken, kind);
  }
}

function callEntryPoint(entryPoint: EntryPoint, stub: Address): long {
  const method = entryPoint.method as JavaMethod;
  const registers = stub + ENTRY_REGISTERS_OFFSET;
  const stackWords = stackWordsTaken(entryPoint.taken);
  return callWithAreas(method.entry, registers, stub + STACK_ARGUMENTS_OFFSET, stackWords, method, method.resultKind);
}

/**
 * The frame of the entry stub through which C last called the VM.
 * @neverInline
 */
export function innermostEntryFrame(): Address {
  let callee = framePointer();
  while (!(codeCalling(returnAddress(callee)) instanceof EntryCode)) callee = callerFrame(callee);
  return callerFrame(callee);
}

/** C's `va_start`: a `va_list` of what the running entry point was given after its declared parameters. */
export function variadicArguments(): Address {
  const stub = innermostEntryFrame();
  const taken = entryPoints[loadInt(stub + ENTRY_INDEX_OFFSET)].taken;
  const list = stub + ENTRY_VA_LIST_OFFSET;
  storeInt(list, WORD_SIZE * integersTaken(taken));
  storeInt(list + VA_FLOAT_OFFSET, FLOAT_AREA_OFFSET + FLOAT_AREA_STRIDE * floatsTaken(taken));
  storeAddress(list + VA_STACK, stub + STACK_ARGUMENTS_OFFSET + WORD_SIZE * stackWordsTaken(taken));
  storeAddress(list + VA_REGISTERS, stub + ENTRY_REGISTERS_OFFSET);
  return list;
}
