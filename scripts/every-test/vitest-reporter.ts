import path from 'node:path';
import type { Reporter, TestModule } from 'vitest/node';
import { writeReport } from './report.ts';

/** Vitest's own JSON report leaves out why a test was skipped. */
export default class VitestReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const tests = modules.flatMap(({ children }) => [...children.allTests()]);
    writeReport(
      tests.map((test) => {
        const result = test.result();
        return {
          id: test.id,
          file: path.relative('.', test.module.moduleId),
          name: test.fullName,
          ran: result.state === 'passed' || result.state === 'failed',
          skipReason: result.state === 'skipped' ? result.note : undefined,
        };
      }),
    );
  }
}
