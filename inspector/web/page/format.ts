// Numbers and names as people read them.

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

export function bytes(value: number): string {
  let unit = 0;
  while (value >= 1024 ** (unit + 1) && unit < UNITS.length - 1) unit++;
  return unit === 0 ? `${value} B` : `${(value / 1024 ** unit).toFixed(1)} ${UNITS[unit]}`;
}

/** `java.lang.String.charAt` becomes `String.charAt`. */
export function withoutPackage(method: string): string {
  const start = method.lastIndexOf('.', method.lastIndexOf('.') - 1);
  return method.slice(start + 1);
}

/** Drops the packages from each class name in a text. */
export function shortened(text: string): string {
  return text.replace(/(?<![\w$.-])(?:[a-z][\w-]*\.){2,}(?=[A-Z])/g, '');
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
