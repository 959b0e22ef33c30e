import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { EDITABLE_FIELDS, editableFields, type BoardFields } from '../board-fields';
import { whereMalformed } from '../shapes';
import { findValueFault } from './record-faults';
import { newerFeaturesSchema } from './feature-faults';

/** Fiveleaf finds a hosted board by its key, and pkc-js 0.0.23 posts only to a board whose topic is its key. */
const FIXED_NAMES = ['address', 'name', 'pubsubTopic'] as const;

type Board = Partial<Record<keyof BoardFields | (typeof FIXED_NAMES)[number], unknown>>;
type Fields = Record<string, unknown>;

function sizeOf(fields: Board): number {
  return Buffer.byteLength(JSON.stringify(EDITABLE_FIELDS.map((name) => fields[name])));
}

export function findSettingFault(name: string, value: unknown): string | undefined {
  const wrongFeature = name === 'features' ? newerFeaturesSchema.optional().safeParse(value).error : undefined;
  return wrongFeature ? `it is malformed (${whereMalformed(wrongFeature)})` : findValueFault(value);
}

function findEditFault(board: Board, fields: Fields, sizeAfter: () => number): string | undefined {
  for (const [name, value] of Object.entries(fields)) {
    const fault = findSettingFault(name, value);
    if (fault) return `The board’s “${name}” cannot be published: ${fault}.`;
  }
  const fixed = FIXED_NAMES.find((name) => name in fields && fields[name] !== board[name]);
  if (fixed) return `Fiveleaf cannot change the “${fixed}” of a board that it hosts.`;
  // A board that is too large already may still shrink.
  return sizeAfter() > Math.max(LIMITS.boardSettingsBytes, sizeOf(board))
    ? `A board’s settings take at most ${formatBytes(LIMITS.boardSettingsBytes)}, so that its record has room for threads.`
    : undefined;
}

/** Throws unless the board can still be published once these fields have replaced its own. */
export function checkSettings(board: Board, fields: Fields): void {
  const fault = findEditFault(board, fields, () => sizeOf({ ...editableFields(board), ...fields }));
  if (fault) throw new FiveleafError('bad-input', fault);
}

/**
 * pkc-js merges an edit that staff send into the running board before storing it, so such an edit is judged on arrival.
 */
export function findSentEditFault(board: Board, fields: Fields): string | undefined {
  return findEditFault(board, fields, () => sizeOf(board) + sizeOf(fields));
}
