import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';

/** `.ci/run` makes this folder anew. Without it, a test run leaves no report. */
const FOLDER = 'test-reports';

const outcomeSchema = z.object({
  /** The runner's id of the test, which is the same in every run. Names can repeat. */
  id: z.string(),
  /** The test's file, from the project's root. */
  file: z.string(),
  name: z.string(),
  ran: z.boolean(),
  skipReason: z.string().optional(),
});

/** What became of one test in one run. */
export type Outcome = z.infer<typeof outcomeSchema>;

export function writeReport(outcomes: Outcome[]): void {
  if (existsSync(FOLDER)) writeFileSync(path.join(FOLDER, `${randomUUID()}.json`), JSON.stringify(outcomes));
}

export function readReports(): Outcome[] {
  return readdirSync(FOLDER).flatMap((name) =>
    outcomeSchema.array().parse(JSON.parse(readFileSync(path.join(FOLDER, name), 'utf8'))),
  );
}
