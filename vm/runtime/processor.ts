// Asks the processor what it can do. The flags, which have HotSpot's names, can only take features away.

import { Feature, NO_FEATURES, useFeatures } from '../system/features';
import { loadInt } from '../system/memory';
import type { int } from '../system/types';
import { BooleanFlag, IntFlag } from './flags';
import { identifyProcessor, savedProcessorState } from './stubs';
import { currentThread } from './thread';

// The leaves of CPUID.
const HIGHEST_LEAF: int = 0;
const BASIC_FEATURES: int = 1;
const LATER_FEATURES: int = 7;
const EXTENDED_FEATURES: int = 0x80000001 | 0;

/** Where `identifyProcessor` puts each register. */
enum Answer {
  Eax = 0,
  Ebx = 4,
  Ecx = 8,
}

/** Among the basic features: the operating system says which registers it saves. */
const REPORTS_SAVED_STATE: int = 1 << 27;
const XMM_AND_YMM_STATE: int = 6;

const useAvx: IntFlag = new IntFlag('UseAVX', 2, 'The highest version of AVX to use: 0, 1 or 2');

class Switch {
  readonly flag: BooleanFlag;

  constructor(
    readonly feature: Feature,
    name: string,
    instructions: string,
  ) {
    this.flag = new BooleanFlag(name, true, `Use ${instructions} if the processor has them`);
  }
}

const SWITCHES: Switch[] = [
  new Switch(Feature.Fma, 'UseFMA', 'fused multiply-adds'),
  new Switch(Feature.Bmi1, 'UseBMI1Instructions', 'andn and tzcnt'),
  new Switch(Feature.Bmi2, 'UseBMI2Instructions', 'three-operand shifts'),
  new Switch(Feature.Lzcnt, 'UseCountLeadingZerosInstruction', 'counts of leading zeros'),
  new Switch(Feature.Aes, 'UseAES', 'the AES instructions'),
  new Switch(Feature.Clmul, 'UseCLMUL', 'carry-less multiplications'),
  new Switch(Feature.Sha, 'UseSHA', 'the SHA instructions'),
];

/** Sets `featuresInUse`. The options must have been parsed. */
export function detectFeatures(): void {
  let features = processorFeatures();
  for (const each of SWITCHES) if (!each.flag.value) features &= ~each.feature;
  if (useAvx.value < 2) features &= ~Feature.Avx2;
  // These are encoded as AVX is.
  if (useAvx.value < 1 || (features & Feature.Avx) === 0) {
    features &= ~(Feature.Avx | Feature.Avx2 | Feature.Fma | Feature.Bmi1 | Feature.Bmi2);
  }
  useFeatures(features);
}

function processorFeatures(): int {
  const basic = ask(BASIC_FEATURES, Answer.Ecx);
  const later = ask(HIGHEST_LEAF, Answer.Eax) >= LATER_FEATURES ? ask(LATER_FEATURES, Answer.Ebx) : 0;
  const savesYmm =
    (basic & REPORTS_SAVED_STATE) !== 0 && (savedProcessorState() & XMM_AND_YMM_STATE) === XMM_AND_YMM_STATE;
  return (
    ifSet(basic, 1, Feature.Clmul) |
    ifSet(basic, 12, Feature.Fma) |
    ifSet(basic, 25, Feature.Aes) |
    ifSet(savesYmm ? basic : 0, 28, Feature.Avx) |
    ifSet(later, 3, Feature.Bmi1) |
    ifSet(later, 5, Feature.Avx2) |
    ifSet(later, 8, Feature.Bmi2) |
    ifSet(later, 29, Feature.Sha) |
    ifSet(ask(EXTENDED_FEATURES, Answer.Ecx), 5, Feature.Lzcnt)
  );
}

function ask(leaf: int, answer: Answer): int {
  const buffer = currentThread().scratch;
  identifyProcessor(leaf, buffer);
  return loadInt(buffer + answer);
}

function ifSet(bits: int, bit: int, feature: Feature): int {
  return (bits & (1 << bit)) === 0 ? NO_FEATURES : feature;
}
