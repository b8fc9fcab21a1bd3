// All that the inspector prints goes through here, so that no text from the target can control the terminal.

/** Control characters, and those that reorder the text around them. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const CLEAR_LINE = '\r\x1b[K';
const WIDEST_PADDING = 60;

/** The escapes are JSON's, so a line of JSON keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function printLines(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${harmless(line)}\n`).join(''));
}

export function printError(message: string): void {
  process.stderr.write(`ouro: ${harmless(message)}\n`);
}

/** Each call replaces the last, and the empty string clears it. Only a terminal gets any. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

/** Numbers go to the right of their columns, and text to the left. */
export function table(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? grouped(cell) : harmless(cell))));
  const widths = (rows.at(0) ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, Math.min(row[column]?.length ?? 0, WIDEST_PADDING)), 0),
  );
  const isNumeric = (column: number): boolean => rows.some((row) => typeof row[column] === 'number');
  const numeric = widths.map((_, column) => isNumeric(column));
  const pad = (cell: string, column: number): string =>
    numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}

export function grouped(number: number): string {
  return number.toLocaleString('en');
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
