import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';

const MOST_LINES = 40;
const LONGEST_LINE = 400;

/** The last lines of a text, after a note of how many came before them. */
function tailOf(text: string): string[] {
  const lines = text.trimEnd().split('\n');
  const tail = lines
    .slice(-MOST_LINES)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  return lines.length > MOST_LINES ? [`(earlier lines left out: ${lines.length - MOST_LINES})`, ...tail] : tail;
}

/** Prints the end of each log that a failed test has attached. Playwright prints only its first 300 characters. */
export default class LogTailsReporter implements Reporter {
  readonly #lines: string[] = [];

  onTestEnd(test: TestCase, { status, attachments }: TestResult): void {
    if (status === test.expectedStatus) return;
    for (const { name, contentType, body } of attachments) {
      if (contentType !== 'text/plain' || !body) continue;
      const title = test.titlePath().filter(Boolean).join(' › ');
      this.#lines.push('', `  ${title}: ${name}`, ...tailOf(body.toString()).map((line) => `    ${line}`));
    }
  }

  // CI may keep only the end of a run's output, so the logs wait until then.
  onEnd(): void {
    if (this.#lines.length > 0) console.log(this.#lines.join('\n'));
  }

  printsToStdio(): boolean {
    return false;
  }
}
