import { Decoder, DecoderOptions, Formatter, FormatterSyntax, MemorySizeOptions } from 'iced-x86';

const formatter = new Formatter(FormatterSyntax.Intel);
formatter.memorySizeOptions = MemorySizeOptions.Always;
formatter.branchLeadingZeros = false;
formatter.signedImmediateOperands = true;
formatter.ripRelativeAddresses = true;
formatter.usePseudoOps = false;

/** One line of Intel syntax for each instruction. */
export function disassemble(bytes: Uint8Array): string[] {
  const decoder = new Decoder(64, bytes, DecoderOptions.None);
  const lines = decoder.decodeAll().map((instruction) => {
    const line = formatter.format(instruction);
    instruction.free();
    return line;
  });
  decoder.free();
  return lines;
}
