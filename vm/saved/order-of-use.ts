// Guesses, from the order in which training runs first called their methods, the order in which a start reads objects.

import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { CallSiteCell, ClassCell, ConstantCell, FieldCell, MethodCell, type LinkCell } from '../classes/link-cells';
import { Arrangement } from './arranging';
import { allJavaClasses, cellsOf } from './forgetting';
import { cellsUsedBy } from './rehearsal';
import type { TrainingRecord } from './training-record';

export function orderOfUse(records: TrainingRecord[]): Arrangement {
  const order = new OrderOfUse();
  for (const record of records) {
    for (const { method, holder } of record.methods) {
      if (method !== null && method.holder.isVerified) order.addMethod(method, cellsUsedBy(method, holder.resolved));
    }
  }
  for (const javaClass of allJavaClasses()) {
    if (!javaClass.isHidden) continue;
    for (const method of javaClass.methods) order.addMethod(method, cellsOf(javaClass));
  }
  return order.finish();
}

class OrderOfUse {
  private readonly arrangement: Arrangement = new Arrangement();
  private readonly classes: Set<JavaClass> = new Set<JavaClass>();

  addMethod(method: JavaMethod, cells: LinkCell[]): void {
    this.addClass(method.holder);
    this.arrangement.single.push(method);
    for (const cell of cells) this.addCell(cell);
  }

  private addCell(cell: LinkCell): void {
    const single = this.arrangement.single;
    single.push(cell);
    if (cell instanceof ClassCell) this.addClass(cell.javaClass);
    else if (cell instanceof FieldCell && cell.isStatic) this.addClass(cell.field?.holder ?? null);
    else if (cell instanceof MethodCell) this.addCallee(cell.method);
    else if (cell instanceof CallSiteCell) single.push(cell.appendix);
    else if (cell instanceof ConstantCell) single.push(cell.value);
  }

  /** A native method is looked up by its name in each run. */
  private addCallee(method: JavaMethod | null): void {
    this.arrangement.single.push(method);
    if (method === null) return;
    this.addClass(method.holder);
    if (method.isNative) this.arrangement.single.push(method.name);
  }

  private addClass(javaClass: JavaClass | null): void {
    if (javaClass === null || this.classes.has(javaClass)) return;
    this.classes.add(javaClass);
    const single = this.arrangement.single;
    const hub = javaClass.hub;
    single.push(javaClass);
    single.push(javaClass.name);
    single.push(javaClass.packageName);
    single.push(javaClass.statics);
    single.push(javaClass.mirror);
    single.push(hub);
    single.push(hub.display);
    single.push(hub.virtualMethods);
    single.push(hub.interfaces);
    single.push(hub.interfaceMethods);
    this.addClass(hub.arrayHub?.javaClass ?? null);
    for (const implemented of javaClass.interfaces) this.addClass(implemented);
  }

  /** The JDK's objects come next. Then whole classes, first those that a run will initialise or may implement. */
  finish(): Arrangement {
    const whole = this.arrangement.whole;
    for (const javaClass of this.classes) whole.push(javaClass.statics);
    for (const javaClass of this.classes) whole.push(javaClass.loader);
    for (const javaClass of this.classes)
      if (!javaClass.isInitialised || javaClass.isInterface) this.addWholeClass(javaClass);
    for (const javaClass of this.classes) this.addWholeClass(javaClass);
    return this.arrangement;
  }

  private addWholeClass(javaClass: JavaClass): void {
    const whole = this.arrangement.whole;
    whole.push(javaClass);
    for (const field of javaClass.fields) whole.push(field);
    for (const method of javaClass.methods) whole.push(method);
  }
}
