import path from 'node:path';
import type { FullConfig, Reporter, Suite, TestCase } from '@playwright/test/reporter';
import { writeReport } from './report.ts';

/** Reports the tests that a run selects. Under `--list` that is every test, and none of them has run. */
export default class PlaywrightReporter implements Reporter {
  #tests: TestCase[] = [];

  onBegin(_config: FullConfig, suite: Suite): void {
    this.#tests = suite.allTests();
  }

  onEnd(): void {
    writeReport(
      this.#tests.map((test) => {
        // A title path starts with the root, the project and the file.
        const titles = test.titlePath().slice(3);
        return {
          id: test.id,
          file: path.relative('.', test.location.file),
          name: titles.join(' > '),
          ran: test.results.some(({ status }) => status !== 'skipped'),
          skipReason: test.annotations.find(({ type }) => type === 'skip')?.description,
        };
      }),
    );
  }

  printsToStdio(): boolean {
    return false;
  }
}
