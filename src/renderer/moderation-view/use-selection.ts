import { useRef, useState } from 'react';

interface Picks {
  /** Everything that matches the list's filter is selected, shown or not, and `ids` are the exceptions. */
  isAll: boolean;
  ids: ReadonlySet<string>;
}

export interface RowSelection {
  isAll: boolean;
  /** The selected rows, and the others. */
  selected: string[];
  unselected: string[];
  /** With `extend`, gives the same state to every row from the one that was toggled last. */
  toggle: (id: string, extend?: boolean) => void;
  add: (ids: string[]) => void;
  selectAll: () => void;
  clear: () => void;
}

/** The selection among `rows`, which are the ids of the rows that can be selected. */
export function useSelection(rows: readonly string[], startsWithAll: boolean): RowSelection {
  const [{ isAll, ids }, setPicks] = useState<Picks>({ isAll: startsWithAll, ids: new Set() });
  const anchor = useRef<string>(undefined);
  const has = (id: string): boolean => ids.has(id) !== isAll;

  function set(changed: readonly string[], isSelected: boolean): void {
    const next = new Set(ids);
    for (const id of changed) {
      if (isSelected === isAll) next.delete(id);
      else next.add(id);
    }
    setPicks({ isAll, ids: next });
  }

  function toggle(id: string, extend = false): void {
    const [from, to] = [rows.indexOf(anchor.current ?? id), rows.indexOf(id)];
    if (to < 0) return;
    anchor.current = id;
    set(extend && from >= 0 ? rows.slice(Math.min(from, to), Math.max(from, to) + 1) : [id], !has(id));
  }

  return {
    isAll,
    selected: rows.filter(has),
    unselected: rows.filter((id) => !has(id)),
    toggle,
    add: (added) => set(added, true),
    selectAll: () => setPicks({ isAll: true, ids: new Set() }),
    clear: () => setPicks({ isAll: false, ids: new Set() }),
  };
}
