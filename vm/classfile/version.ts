// Which versions of the class file format the VM accepts.

import { throwJava } from '../runtime/exceptions';
import type { int } from '../system/types';
import { Version } from './class-file';

const PREVIEW_MINOR_VERSION: int = 0xffff;

let allowsPreview: boolean = false;

/** For `--enable-preview`. */
export function allowPreviewFeatures(isAllowed: boolean = true): void {
  allowsPreview = isAllowed;
}

export function checkVersion(className: string, major: int, minor: int): void {
  if (major >= Version.Java1 && major <= Version.Java17 && (minor === 0 || major < Version.Java12)) return;
  if (major === Version.Java17 && minor === PREVIEW_MINOR_VERSION && allowsPreview) return;
  throwJava('java/lang/UnsupportedClassVersionError', describeRefusal(className, major, minor));
}

function describeRefusal(className: string, major: int, minor: int): string {
  const version = `(class file version ${major}.${minor})`;
  const newest: int = Version.Java17;
  if (major < Version.Java1) return `${className} ${version} was compiled with an invalid major version`;
  if (major > newest) {
    return (
      `${className} has been compiled by a more recent version of the Java Runtime ${version}, ` +
      `this version of the Java Runtime only recognizes class file versions up to ${newest}.0`
    );
  }
  if (minor !== PREVIEW_MINOR_VERSION) {
    return `${className} ${version} was compiled with an invalid non-zero minor version`;
  }
  if (major === newest) {
    return `Preview features are not enabled for ${className} ${version}. Try running with '--enable-preview'`;
  }
  return (
    `${className} ${version} was compiled with preview features that are unsupported. This version of the ` +
    `Java Runtime only recognizes preview features for class file version ${newest}.${PREVIEW_MINOR_VERSION}`
  );
}
