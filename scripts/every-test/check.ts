// The last step of `.ci/run`: fails if a test has run in none of the stages before it.
import { globSync } from 'node:fs';
import { readReports } from './report.ts';

/** The prefix of a skip reason that no install can fix, such as the operating system. Such skips are excused. */
const MACHINE_LIMIT = 'Machine limit: ';

const outcomes = readReports();
const excused: string[] = [];
const missed: string[] = [];

for (const runs of Map.groupBy(outcomes, ({ id }) => id).values()) {
  const [test] = runs;
  if (!test || runs.some(({ ran }) => ran)) continue;
  const reasons = [...new Set(runs.flatMap(({ skipReason }) => skipReason ?? []))].sort();
  const limit = reasons.find((reason) => reason.startsWith(MACHINE_LIMIT));
  const why = limit ?? (reasons.join(' ') || 'No stage selects it, or it is skipped without a reason.');
  (limit ? excused : missed).push(`  ${test.file} > ${test.name}\n    ${why}`);
}

// The runners know only the files that their configurations include.
const reported = new Set(outcomes.map(({ file }) => file));
const files = globSync('**/*.{test,spec}.{ts,tsx,mts,cts,js,jsx,mjs,cjs}', {
  exclude: ['**/node_modules', 'out', 'dist'],
});
for (const file of files) if (!reported.has(file)) missed.push(`  ${file}\n    No stage finds a test in this file.`);

const ran = new Set(outcomes.filter((outcome) => outcome.ran).map(({ id }) => id));
console.log(`Tests that ran: ${ran.size}.`);
if (excused.length > 0) console.log(['Tests that this machine cannot run:', ...excused.sort()].join('\n'));
if (missed.length > 0) {
  console.error(['Tests that never ran:', ...missed.sort()].join('\n'));
  process.exitCode = 1;
}
