// What the processor offers beyond x86-64-v2, which is all that the image takes for granted.

import type { int } from './types';

/** Each is a bit, and a set of them is an int. */
export enum Feature {
  Avx = 1,
  Avx2 = 2,
  Fma = 4,
  Bmi1 = 8,
  Bmi2 = 16,
  Lzcnt = 32,
  Aes = 64,
  Clmul = 128,
  Sha = 256,
}

export const NO_FEATURES: int = 0;

/** By bit number. */
const FEATURE_NAMES: string[] = ['Avx', 'Avx2', 'Fma', 'Bmi1', 'Bmi2', 'Lzcnt', 'Aes', 'Clmul', 'Sha'];

/** Those that the processor has and the flags allow. There are none until the VM has read its options. */
export let featuresInUse: int = NO_FEATURES;

export function useFeatures(features: int): void {
  featuresInUse = features;
}

/** @inline */
export function hasFeatures(features: int): boolean {
  return includesFeatures(featuresInUse, features);
}

/** @inline */
export function includesFeatures(available: int, wanted: int): boolean {
  return (available & wanted) === wanted;
}

/** With spaces between them. */
export function featureNames(features: int): string {
  const names: string[] = [];
  for (let bit = 0; bit < FEATURE_NAMES.length; bit++)
    if ((features & (1 << bit)) !== 0) names.push(FEATURE_NAMES[bit]);
  return names.join(' ');
}

/** The reverse of `featureNames`, with the features that the named ones extend. */
export function featuresNamed(names: string): int {
  let features = NO_FEATURES;
  for (const name of names.split(' ')) {
    const bit = FEATURE_NAMES.indexOf(name);
    if (bit < 0) throw new Error(`"${name}" is not a feature of the processor`);
    features |= 1 << bit;
  }
  return (features & (Feature.Avx2 | Feature.Fma)) === 0 ? features : features | Feature.Avx;
}
