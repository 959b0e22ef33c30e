import { BUMP_PLUGIN } from '../../wire/bump';
import { isObject } from '../../wire/well-formed';

type Fields = Record<string, unknown>;

/** The package may be named, or be given by the path that it is installed at. */
function isBumpSort(sort: unknown): sort is Fields {
  return (
    isObject(sort) && [sort.name, sort.path].some((each) => typeof each === 'string' && each.includes(BUMP_PLUGIN))
  );
}

/**
 * The settings of a board on an RPC node, with this limit in its bump order. Gives `settings` itself if that has the
 * limit already, and nothing if the board has no sort that takes one.
 */
export function withBumpLimitIn(settings: Fields, limit: number | undefined): Fields | undefined {
  const pages = isObject(settings.pages) ? settings.pages : {};
  const sorts: unknown[] = Array.isArray(pages.posts) ? pages.posts : [];
  const sort = sorts.find(isBumpSort);
  if (!sort) return undefined;
  const { bumpLimit, ...others } = isObject(sort.options) ? sort.options : {};
  if (bumpLimit === limit?.toString()) return settings;
  const options = limit === undefined ? others : { ...others, bumpLimit: String(limit) };
  return { ...settings, pages: { ...pages, posts: sorts.with(sorts.indexOf(sort), { ...sort, options }) } };
}
