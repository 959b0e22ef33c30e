import { InvalidArgumentError, Option, type Command } from 'commander';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { AT_BUMP_LIMIT, type LifecycleRule, type Overrides } from '#shared/model/lifecycle';
import { parseCount } from '../arguments';

const NUMBERS = [
  ['per-page', 'perPage', 'threads on a page'],
  ['pages', 'pages', 'pages on the board'],
  ['bump-limit', 'bumpLimit', 'replies that can bump a thread'],
  ['archive-purge-seconds', 'archivePurgeSeconds', 'seconds from archiving to purging'],
] as const;

const RESETTABLE = new Map<string, keyof Overrides>([
  ...NUMBERS.map(([flag, field]) => [flag, field] as const),
  ['at-bump-limit', 'atBumpLimit'],
  ['moderation-reasons', 'moderationReasons'],
  ['enabled', 'enabled'],
]);

const RULES = new Map<string, LifecycleRule>([
  ['capacity', 'capacity'],
  ['bump-limit', 'bumpLimit'],
  ['retention', 'retention'],
  ['purge-deleted', 'purgeDeleted'],
]);

const VALUES = [...NUMBERS.map(([, field]) => field), 'atBumpLimit'] as const;

export interface RuleFlags extends Pick<Overrides, (typeof VALUES)[number]> {
  enable?: LifecycleRule[];
  disable?: LifecycleRule[];
  reset?: (keyof Overrides)[];
  interactive?: boolean;
}

function listOption<T>(flags: string, help: string, known: Map<string, T>): Option {
  const names = [...known.keys()].join(', ');
  return new Option(flags, `${help}, with commas between: ${names}`).argParser(
    (text: string, earlier: T[] | undefined) => [
      ...(earlier ?? []),
      ...text.split(',').map((name) => {
        const value = known.get(name.trim());
        if (value === undefined) throw new InvalidArgumentError(`"${name.trim()}" is not one of ${names}.`);
        return value;
      }),
    ],
  );
}

export function addRuleFlags(command: Command): Command {
  for (const [flag, , help] of NUMBERS) command.option(`--${flag} <number>`, help, parseCount);
  return command
    .addOption(
      new Option('--at-bump-limit <action>', 'what happens to a thread at the bump limit').choices(AT_BUMP_LIMIT),
    )
    .addOption(listOption('--enable <rules>', 'rules to switch on', RULES))
    .addOption(listOption('--disable <rules>', 'rules to switch off', RULES));
}

/** Adds the rule flags, `--reset` and `--interactive`, for the commands that edit existing settings. */
export function addEditFlags(command: Command): Command {
  addRuleFlags(command).addOption(listOption('--reset <fields>', 'fields to inherit again', RESETTABLE));
  const others = command.options.map((option) => option.attributeName());
  return command.addOption(new Option('-i, --interactive', 'edit the settings in $EDITOR').conflicts(others));
}

/**
 * `clash` is the error code for setting and resetting the same field, for which the commands have different exit codes.
 */
export function applyFlags<T extends Overrides>(
  settings: T,
  flags: RuleFlags,
  clash: Problem['code'] = 'bad-input',
): T {
  const { enable = [], disable = [], reset = [] } = flags;
  const given = VALUES.filter((field) => flags[field] !== undefined);
  const changes: Overrides = Object.fromEntries(given.map((field) => [field, flags[field]]));
  if (enable.some((rule) => disable.includes(rule)))
    throw new FiveleafError('bad-input', 'Cannot enable and disable the same rule.');
  for (const rule of [...enable, ...disable])
    changes.enabled = { ...settings.enabled, ...changes.enabled, [rule]: enable.includes(rule) };
  for (const [flag, field] of RESETTABLE) {
    if (!reset.includes(field)) continue;
    if (field in changes) throw new FiveleafError(clash, `Cannot set and reset "${flag}" at once.`);
    changes[field] = undefined;
  }
  return { ...settings, ...changes };
}

export function requireChange(flags: RuleFlags): void {
  if (flags.interactive || flags.enable || flags.disable || flags.reset) return;
  if (VALUES.every((field) => flags[field] === undefined))
    throw new FiveleafError('bad-input', 'Nothing to change. Give a setting, --reset or --interactive.');
}
