import { z } from 'zod';

// The board manager's settings. The names are those of its config files, which other programs read too.

const WHOLE = 'must be a whole number of at least 1';
export const countSchema = z.int(WHOLE).min(1, WHOLE);

const reason = z.string('must be text').optional();
const toggle = z.boolean('must be true or false').optional();

export const AT_BUMP_LIMIT = ['archive', 'sink'] as const;

/** What a board, or the defaults, may set. Whatever is absent is inherited. */
export const OVERRIDE_FIELDS = {
  perPage: countSchema.optional(),
  pages: countSchema.optional(),
  bumpLimit: countSchema.optional(),
  atBumpLimit: z.enum(AT_BUMP_LIMIT, 'must be "archive" or "sink"').optional(),
  archivePurgeSeconds: countSchema.optional(),
  saveBeforePurge: toggle,
  enabled: z.strictObject({ capacity: toggle, bumpLimit: toggle, retention: toggle, purgeDeleted: toggle }).optional(),
  moderationReasons: z
    .strictObject({
      archiveCapacity: reason,
      archiveBumpLimit: reason,
      purgeCapacity: reason,
      purgeArchived: reason,
      purgeDeleted: reason,
      // Some versions of 5chan-board-manager lock threads. Their files load, with a warning.
      lockBumpLimit: reason,
    })
    .optional(),
};

export const overridesSchema = z.object(OVERRIDE_FIELDS);
export type Overrides = z.infer<typeof overridesSchema>;

export type LifecycleRule = keyof NonNullable<Overrides['enabled']>;
export type ReasonField = Exclude<keyof NonNullable<Overrides['moderationReasons']>, 'lockBumpLimit'>;

export interface Lifecycle {
  perPage: number;
  pages: number;
  bumpLimit: number;
  /** With `sink`, a thread at the bump limit still takes replies, but they no longer bump it. */
  atBumpLimit: (typeof AT_BUMP_LIMIT)[number];
  archivePurgeSeconds: number;
  /** Whether a thread whose retention is over goes into this node's library first. */
  saveBeforePurge: boolean;
  enabled: Record<LifecycleRule, boolean>;
  moderationReasons: Record<ReasonField, string>;
}

export const REASON_OF_RULE: Record<LifecycleRule, ReasonField> = {
  capacity: 'archiveCapacity',
  bumpLimit: 'archiveBumpLimit',
  retention: 'purgeArchived',
  purgeDeleted: 'purgeDeleted',
};

/** A board with the feature `noArchive` purges the threads that it has no room for. */
export function reasonOfRule(rule: LifecycleRule, noArchive: boolean): ReasonField {
  return rule === 'capacity' && noArchive ? 'purgeCapacity' : REASON_OF_RULE[rule];
}

/** How many replies can bump a thread, if there is a limit. */
export function bumpLimitOf({ enabled, bumpLimit }: Lifecycle): number | undefined {
  return enabled.bumpLimit ? bumpLimit : undefined;
}

export const BUILT_IN: Lifecycle = {
  perPage: 15,
  pages: 10,
  bumpLimit: 300,
  atBumpLimit: 'archive',
  archivePurgeSeconds: 48 * 60 * 60,
  saveBeforePurge: false,
  enabled: { capacity: true, bumpLimit: true, retention: true, purgeDeleted: true },
  // Readers see these reasons and scripts match them, so they are the same as 5chan-board-manager's.
  moderationReasons: {
    archiveCapacity: '5chan board manager: thread archived — exceeded board capacity',
    archiveBumpLimit: '5chan board manager: thread archived — reached bump limit',
    purgeCapacity: '5chan board manager: thread purged — exceeded board capacity',
    purgeArchived: '5chan board manager: thread purged — archive retention expired',
    purgeDeleted: '5chan board manager: content purged — author-deleted',
  },
};

function over<T extends object>(base: T, layer: Partial<T> = {}): T {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(layer).filter(([key, value]) => key in base && value !== undefined)),
  };
}

/** The built-in values, overridden field by field by each layer in turn. */
export function resolveLifecycle(...layers: Overrides[]): Lifecycle {
  return layers.reduce<Lifecycle>(
    (base, { enabled, moderationReasons, ...numbers }) => ({
      ...over(base, numbers),
      enabled: over(base.enabled, enabled),
      moderationReasons: over(base.moderationReasons, moderationReasons),
    }),
    BUILT_IN,
  );
}
