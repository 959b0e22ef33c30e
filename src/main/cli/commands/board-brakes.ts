import { InvalidArgumentError, Option, type Command } from 'commander';
import { BLOCKLISTS, brakesSchema, DEFAULT_BRAKES, NO_BRAKES, type Brakes } from '#shared/model/brakes';
import { FiveleafError } from '#shared/model/errors';
import { collect, parseBoardArgument, parseCount, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

const COUNTS = ['threadsPerHour', 'newcomerPostsPerHour', 'repeatMinutes'] as const;
const SWITCHES = ['holdNewcomers', 'protectThreads'] as const;
const FLAG_OF_LIST = { words: 'Word', hosts: 'Host', files: 'File' } as const;

type Options = OutputOptions &
  Partial<Record<(typeof COUNTS)[number], number | 'off'>> &
  Partial<Record<(typeof SWITCHES)[number], 'on' | 'off'>> &
  Partial<Record<`${'block' | 'allow'}${(typeof FLAG_OF_LIST)[keyof typeof FLAG_OF_LIST]}`, string[]>> & {
    overRate?: Brakes['overRate'];
    defaults?: boolean;
    off?: boolean;
  };

function parseCountOrOff(text: string): number | 'off' {
  if (text.trim() === 'off') return 'off';
  if (/^[1-9]\d*$/.test(text.trim())) return parseCount(text);
  throw new InvalidArgumentError('It must be a whole number of at least 1, or off.');
}

function changed(current: Brakes, options: Options): Brakes {
  const { words, hosts, files } = current;
  const next: Brakes = {
    ...(options.off ? NO_BRAKES : options.defaults ? DEFAULT_BRAKES : current),
    words,
    hosts,
    files,
  };
  for (const name of COUNTS) if (options[name]) next[name] = options[name] === 'off' ? undefined : options[name];
  for (const name of SWITCHES) if (options[name]) next[name] = options[name] === 'on';
  next.overRate = options.overRate ?? next.overRate;
  for (const list of BLOCKLISTS) {
    const { data: allowed = [], error } = brakesSchema.shape[list].safeParse(
      options[`allow${FLAG_OF_LIST[list]}`] ?? [],
    );
    if (error) throw new FiveleafError('bad-input', error.issues[0]?.message ?? '');
    const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
    const unknown = allowed.find((entry) => !next[list].some((each) => same(each, entry)));
    if (unknown !== undefined) throw new FiveleafError('not-found', `“${unknown}” is not among the blocked ${list}.`);
    const kept = next[list].filter((each) => !allowed.some((entry) => same(each, entry)));
    next[list] = [...kept, ...(options[`block${FLAG_OF_LIST[list]}`] ?? [])];
  }
  return next;
}

function describe(brakes: Brakes): string {
  const onOff = (isOn: boolean): string => (isOn ? 'on' : 'off');
  return [
    `New threads an hour: ${brakes.threadsPerHour ?? 'off'}`,
    `Posts by new posters an hour: ${brakes.newcomerPostsPerHour ?? 'off'}`,
    `Past a rate: ${brakes.overRate}`,
    `Hold new posters: ${onOff(brakes.holdNewcomers)}`,
    `Protect threads: ${onOff(brakes.protectThreads)}`,
    `Minutes before a text may be repeated: ${brakes.repeatMinutes ?? 'off'}`,
    ...BLOCKLISTS.map((list) => `Blocked ${list}: ${brakes[list].join(', ') || 'none'}`),
  ].join('\n');
}

function brakes(text: string, options: Options): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, argument, true);
    const current = await api.call('hosting.brakes', ref);
    const hasChanges = Object.keys(options).some((name) => name !== 'json');
    const stored = hasChanges
      ? await api.call('hosting.setBrakes', { ...ref, brakes: changed(current, options) })
      : current;
    print(options, { board: ref.board, brakes: stored }, () => describe(stored));
  });
}

export function addBoardBrakes(board: Command): void {
  const onOrOff = (flag: string, description: string): Option =>
    new Option(`${flag} <state>`, description).choices(['on', 'off']);
  board
    .command('brakes')
    .description('show or set the brakes on spam of a board of yours')
    .argument('<board>')
    .addOption(new Option('--defaults', 'start from the brakes of a new board; the blocklists stay').conflicts('off'))
    .option('--off', 'start from no brakes; the blocklists stay')
    .option('--threads-per-hour <number|off>', 'the board’s rate for new threads', parseCountOrOff)
    .option('--newcomer-posts-per-hour <number|off>', 'its rate for posts by new posters', parseCountOrOff)
    .addOption(new Option('--over-rate <what>', 'what happens to a post past a rate').choices(['hold', 'refuse']))
    .addOption(onOrOff('--hold-newcomers', 'hold a poster’s posts until one is approved'))
    .addOption(onOrOff('--protect-threads', 'hold a new poster’s post that would cost a thread its place'))
    .option('--repeat-minutes <number|off>', 'refuse a text that the board has had within this time', parseCountOrOff)
    .option('--block-word <word>', 'a word or phrase; this and the next five may be repeated', collect)
    .option('--block-host <host>', 'a link host, with its subdomains', collect)
    .option('--block-file <sha256>', 'a file’s hash', collect)
    .option('--allow-word <word>', 'take a word off the blocklist', collect)
    .option('--allow-host <host>', 'take a host off it', collect)
    .option('--allow-file <sha256>', 'take a file off it', collect)
    .action(brakes);
}
