import { withExcludesIn, type ExcludeDialect } from '../wire/excludes';
import { isObject } from '../wire/well-formed';
import { NodeError, paramsOfBoard } from './connection';
import type { SubscribedBoard } from './subscribed-board';

type Fields = Record<string, unknown>;

/**
 * The errors with which a node refuses the old exclude field names. Even a node that lists its boards without keys, and
 * so looks old, may give them.
 */
const RENAMED = /^ERR_CHALLENGE_EXCLUDE_(?:ROLE_FIELD_RENAMED|ADDRESS_FIELD_REMOVED)$/;

/** The fields of a board on its node: those that it publishes, and those that only its host knows. */
export function fieldsOf({ copy, own }: SubscribedBoard): Fields {
  return { ...copy?.record, ...own };
}

function toEditOptions(current: Fields, fields: Fields, dialect: ExcludeDialect): Fields {
  // On the wire `null` removes a field, or one role.
  const options: Fields = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));
  if (isObject(fields.roles) && isObject(current.roles))
    options.roles = { ...Object.fromEntries(Object.keys(current.roles).map((key) => [key, null])), ...fields.roles };
  // Settings that lack `pages` would take the board's sorts away. Only `null` does that here.
  const pages = isObject(current.settings) ? current.settings.pages : undefined;
  const settings = isObject(fields.settings) ? fields.settings : 'settings' in fields && pages ? {} : undefined;
  if (settings)
    options.settings = withExcludesIn(dialect, {
      ...settings,
      pages: settings.pages === null ? undefined : (settings.pages ?? pages),
    });
  return options;
}

/** Replaces these top-level fields of a board that the node hosts. One that is `undefined` is removed. */
export async function editBoard(board: SubscribedBoard, fields: Fields): Promise<void> {
  const { node } = board;
  const edit = (dialect: ExcludeDialect): Promise<unknown> =>
    node.call('editCommunity', {
      ...paramsOfBoard(board.address),
      editOptions: toEditOptions(fieldsOf(board), fields, dialect),
    });
  const isNew = node.boards.some(({ key }) => key !== undefined);
  const described = await edit(isNew ? 'new' : 'old').catch((error: unknown) =>
    !isNew && error instanceof NodeError && RENAMED.test(error.code) ? edit('new') : Promise.reject(error),
  );
  board.take(described);
}
