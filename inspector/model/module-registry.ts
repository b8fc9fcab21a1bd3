// What the bundled copies of the VM's modules tell about themselves as they load. See ../model-bundle.ts.

export type HostedClass = new () => object;
type Setters = Record<string, (value: unknown) => void>;

/** Both go by the names of translated classes, like `ouro/vm/classes/hub` and `ouro/vm/classes/hub/Hub`. */
export const settersByModule: Map<string, Setters> = new Map();
export const hostedClasses: Map<string, HostedClass> = new Map();

export function registerModule(module: string, classes: Record<string, HostedClass>, setters: Setters): void {
  settersByModule.set(module, setters);
  for (const [name, hostedClass] of Object.entries(classes)) hostedClasses.set(`${module}/${name}`, hostedClass);
}
