import { readFileSync } from 'node:fs';
import { Feature } from '../../../../vm/system/features';

const { Avx, Avx2, Fma, Bmi1, Bmi2, Lzcnt, Aes, Clmul, Sha } = Feature;
const BY_LINUX_NAME = {
  avx: Avx,
  avx2: Avx2,
  fma: Fma,
  bmi1: Bmi1,
  bmi2: Bmi2,
  abm: Lzcnt,
  aes: Aes,
  pclmulqdq: Clmul,
  sha_ni: Sha,
};
const words = new Set(readFileSync('/proc/cpuinfo', 'utf8').split(/\s+/));

/** What the processor that runs the tests has. */
export const HOST_FEATURES = Object.entries(BY_LINUX_NAME).reduce(
  (all, [name, bit]) => (words.has(name) ? all | bit : all),
  0,
);
