import { delimiter, join } from 'node:path';
import { findJdk } from '../../boot/home/jdk';

/** Makes `java` and `javac` mean the JDK that images are built for, wherever it was found. */
export function setup() {
  process.env.PATH = [join(findJdk().home, 'bin'), process.env.PATH].join(delimiter);
}
