export interface OutputOptions {
  json?: boolean;
}

/** Replaces control and text-direction characters, which a hostile post could use to manipulate the terminal. */
export function forTerminal(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

/** Writes a command's result: one JSON value, or text for a person. */
export function print({ json }: OutputOptions, value: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(value) : forTerminal(text())}\n`);
}

/** Writes the message to stderr as a single line. */
export function warn(message: string): void {
  process.stderr.write(
    `${forTerminal(message)
      .replace(/\s*\n\s*/g, ' ')
      .trim()}\n`,
  );
}
