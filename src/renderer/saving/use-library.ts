import type { Method, Params, Result } from '#shared/api/methods';
import { useQuery, type Query } from '../connection/use-query';

/** The result of an `archive.*` call, fetched again whenever the library changes. */
export function useLibrary<M extends Extract<Method, `archive.${string}`>>(
  method: M,
  params: Params<M>,
): Query<Result<M>> {
  return useQuery(method, params, ({ type }) => type === 'archive' || type === 'boards');
}
