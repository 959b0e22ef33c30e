import type { Method, Params, Result } from '#shared/api/methods';
import { useQuery, type Query } from '../connection/use-query';

/** An answer about the library, kept fresh. */
export function useLibrary<M extends Extract<Method, `archive.${string}`>>(
  method: M,
  params: Params<M>,
): Query<Result<M>> {
  return useQuery(method, params, ({ type }) => type === 'archive' || type === 'boards');
}
