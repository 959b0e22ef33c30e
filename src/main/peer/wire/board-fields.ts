import type { BoardSettings } from '#shared/model/board-settings';
import type { PageSettings } from './page-settings';

/** One entry of a board's private list of challenges. */
export interface ChallengeSetting {
  name?: string;
  options?: Record<string, string>;
  /** The rules for who is exempt from the challenge. */
  exclude?: Record<string, unknown>[];
  /** A post that passes the challenge goes to the approval queue. */
  pendingApproval?: boolean;
}

/** The fields of a board that its owner can edit. An edit replaces each one whole. */
export interface BoardFields {
  title?: string;
  description?: string;
  rules?: string[];
  features?: { pseudonymityMode?: Exclude<BoardSettings['pseudonymity'], 'none'>; [feature: string]: unknown };
  /** The staff, by address. */
  roles?: Record<string, { role: string } | undefined>;
  suggested?: unknown;
  flairs?: unknown;
  /** Only the host has the settings, but the board's record describes its challenges. */
  settings?: { challenges?: ChallengeSetting[]; pages?: PageSettings; [setting: string]: unknown };
}

export const EDITABLE_FIELDS = [
  'title',
  'description',
  'rules',
  'features',
  'roles',
  'suggested',
  'flairs',
  'settings',
] as const satisfies (keyof BoardFields)[];

export function editableFields<Board extends Partial<Record<keyof BoardFields, unknown>>>(
  board: Board,
): Pick<Board, keyof BoardFields> {
  const present = EDITABLE_FIELDS.filter((name) => board[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name, board[name]])) as Pick<Board, keyof BoardFields>;
}
