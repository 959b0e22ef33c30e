import { BLOCKLISTS, brakesSchema, type Brakes } from '#shared/model/brakes';
import { NOT_A_COUNT, parseTypedCount } from '../controls/number-field';

const BRAKE_COUNTS = ['threadsPerHour', 'newcomerPostsPerHour', 'repeatMinutes'] as const;
export type BrakeCount = (typeof BRAKE_COUNTS)[number];
export type Blocklist = (typeof BLOCKLISTS)[number];

/** The brakes as they are typed. A number is kept while its switch is off. */
export type BrakeFields = Pick<Brakes, 'overRate' | 'holdNewcomers' | 'protectThreads'> &
  Record<BrakeCount | Blocklist, string> &
  Record<`${BrakeCount}On`, boolean>;

export type BrakeErrors = Partial<Record<BrakeCount | Blocklist, string>>;

/** `suggested` gives the numbers of the brakes that are off. */
export function brakeFieldsOf(brakes: Brakes, suggested: Record<BrakeCount, number>): BrakeFields {
  const { threadsPerHour, newcomerPostsPerHour, repeatMinutes, words, hosts, files, ...choices } = brakes;
  return {
    ...choices,
    threadsPerHourOn: threadsPerHour !== undefined,
    threadsPerHour: String(threadsPerHour ?? suggested.threadsPerHour),
    newcomerPostsPerHourOn: newcomerPostsPerHour !== undefined,
    newcomerPostsPerHour: String(newcomerPostsPerHour ?? suggested.newcomerPostsPerHour),
    repeatMinutesOn: repeatMinutes !== undefined,
    repeatMinutes: String(repeatMinutes ?? suggested.repeatMinutes),
    words: words.join('\n'),
    hosts: hosts.join('\n'),
    files: files.join('\n'),
  };
}

/** Gives the brakes, or else the first error of each field. A blocklist's error names its line. */
export function parseBrakes(fields: BrakeFields): { brakes?: Brakes; errors: BrakeErrors } {
  const linesOf = (name: Blocklist): { text: string; line: number }[] =>
    fields[name].split('\n').flatMap((text, index) => (text.trim() ? { text, line: index + 1 } : []));
  const { data, error } = brakesSchema.safeParse({
    ...fields,
    ...Object.fromEntries(BLOCKLISTS.map((name) => [name, linesOf(name).map(({ text }) => text)])),
    ...Object.fromEntries(
      BRAKE_COUNTS.map((name) => [name, fields[`${name}On`] ? (parseTypedCount(fields[name]) ?? 0) : undefined]),
    ),
  });
  const issueOf = (name: string): { message: string; path: PropertyKey[] } | undefined =>
    error?.issues.find(({ path }) => path[0] === name);
  const errors: BrakeErrors = {};
  for (const name of BRAKE_COUNTS) {
    const issue = issueOf(name);
    if (issue) errors[name] = parseTypedCount(fields[name]) ? issue.message : NOT_A_COUNT;
  }
  for (const name of BLOCKLISTS) {
    const issue = issueOf(name);
    const line = issue && linesOf(name)[Number(issue.path[1])]?.line;
    if (issue) errors[name] = line ? `Line ${line}: ${issue.message}` : issue.message;
  }
  return { brakes: data, errors };
}
