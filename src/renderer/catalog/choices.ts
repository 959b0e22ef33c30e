import { z } from 'zod';
import { useViewState } from '../navigation/view-state';

/** One of the catalog's menus. */
export interface Choice<Id extends string> {
  /** Names it in the history entry and in `localStorage`. */
  key: string;
  schema: z.ZodType<Id>;
  labels: Record<Id, string>;
  usual: Id;
}

const sortSchema = z.enum(['bump', 'creation', 'replies']);
const sizeSchema = z.enum(['small', 'medium', 'large', 'list']);

export type CatalogSort = z.infer<typeof sortSchema>;
export type CatalogSize = z.infer<typeof sizeSchema>;

export const SORT: Choice<CatalogSort> = {
  key: 'catalog-sort',
  schema: sortSchema,
  labels: { bump: 'Bump order', creation: 'Creation date', replies: 'Reply count' },
  usual: 'bump',
};

export const SIZE: Choice<CatalogSize> = {
  key: 'catalog-size',
  schema: sizeSchema,
  labels: { small: 'Small cards', medium: 'Medium cards', large: 'Large cards', list: 'List' },
  usual: 'medium',
};

/** A choice that belongs to the history entry. A new entry starts with the one that was made last. */
export function useChoice<Id extends string>({ key, schema, usual }: Choice<Id>): [Id, (id: Id) => void] {
  const [value, setValue] = useViewState(key, schema, () => schema.safeParse(localStorage.getItem(key)).data ?? usual);
  function choose(id: Id): void {
    localStorage.setItem(key, id);
    setValue(id);
  }
  return [value, choose];
}
