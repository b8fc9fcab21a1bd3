import { Kind } from '../system/kind';
import { newFixedArray, type FixedArray, type int } from '../system/types';
import { InlineDisplay } from './inline-display';
import type { JavaClass } from './java-class';
import type { JavaMethod } from './java-method';

/** How firmly an instance of `java.lang.ref.Reference` holds its referent. */
export enum ReferenceStrength {
  /** Not a `java.lang.ref.Reference`. */
  None,
  Soft,
  Weak,
  Final,
  Phantom,
}

/** How to tell whether some hub is a subtype of this one. */
export enum SubtypeTest {
  /** Nothing else is. */
  Exact,
  /** This is in the part of its display that the hub holds inline. */
  Display,
  /** This is in its interface table. */
  Interface,
  /** This is in its display, if that is long enough. */
  DeepDisplay,
  /** An array of interfaces: the element types decide. */
  Elements,
}

const NO_OFFSETS = new Int32Array(0);
const NO_HUBS = newFixedArray<Hub | null>(0);
const NO_METHODS = newFixedArray<JavaMethod>(0);

/**
 * What the header of an object points to: all that compiled code and the collector need to know about its class.
 * The fields are set before anything else can see the hub, and so they fold.
 * @pinned
 */
export class Hub extends InlineDisplay {
  /**
   * In bytes, with header and padding. 0 for an array.
   * @fold
   */
  instanceSize: int = 0;
  /**
   * Of every reference field, in ascending order. The referent of a `java.lang.ref.Reference` is among them.
   * @fold
   */
  referenceOffsets: Int32Array = NO_OFFSETS;
  /** @fold */
  referenceStrength: ReferenceStrength = ReferenceStrength.None;
  /**
   * The class, or a superclass, is a `@pinned` class of the VM.
   * @fold
   */
  isPinned: boolean = false;
  /**
   * Its `finalize` method does something.
   * @fold
   */
  hasFinaliser: boolean = false;

  /** @fold */
  subtypeTest: SubtypeTest = SubtypeTest.Exact;
  /**
   * How many superclasses there are. An array counts the arrays of its element's superclasses.
   * @fold
   */
  depth: int = 0;
  /**
   * The superclasses, each at the index of its depth, and then this hub.
   * @fold
   */
  display: FixedArray<Hub | null> = NO_HUBS;
  /** @fold */
  virtualMethods: FixedArray<JavaMethod> = NO_METHODS;

  /**
   * Of an interface: a number that no other has.
   * @fold
   */
  interfaceId: int = 0;
  /**
   * Every interface implemented, in a hash table without collisions: see `interfaceSlot`.
   * @fold
   */
  interfaces: FixedArray<Hub | null> = NO_HUBS;
  /** @fold */
  interfaceMultiplier: int = 0;
  /** @fold */
  interfaceShift: int = 0;
  /**
   * For each slot of `interfaces`, where that interface's methods start in `interfaceMethods`.
   * @fold
   */
  interfaceStarts: Int32Array = NO_OFFSETS;
  /**
   * For a Java class, each is null until it is first called.
   * @fold
   */
  interfaceMethods: FixedArray<JavaMethod | null> = NO_METHODS;

  /** For the hub of a statics object, the class whose static fields it holds. */
  staticsOwner: JavaClass | null = null;

  /** The hub of arrays of this class, once there is one. */
  arrayHub: Hub | null = null;

  constructor(
    /** For the hub of a statics object, `java.lang.Object`. */
    readonly javaClass: JavaClass,
    /** `Void` unless this is an array. */
    readonly elementKind: Kind,
    /** Null unless this is an array. Primitive classes have hubs too. */
    readonly elementHub: Hub | null,
  ) {
    super();
  }

  /** @inline */
  get isArray(): boolean {
    return this.elementKind !== Kind.Void;
  }
}
