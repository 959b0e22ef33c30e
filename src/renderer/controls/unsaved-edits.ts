import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';

/** Unsaved edits by form name. They outlive the form, so that navigating or reloading loses nothing. */
const useUnsaved = create<Record<string, object | undefined>>()(
  persist(() => ({}), { name: 'unsaved-edits', storage: createJSONStorage(() => sessionStorage) }),
);

export interface Editing<T> {
  /** Only the fields that the user has touched. The other fields keep showing the saved value, even if it changes. */
  edits: Partial<T>;
  isDirty: boolean;
  edit: (change: Partial<T>) => void;
  discard: () => void;
  /** Forgets the `edits` of this render, and keeps whatever has been typed since. */
  markSaved: () => void;
}

const NONE = {};

export function useEdits<T extends object>(form: string): Editing<T> {
  const edits: Partial<T> = useUnsaved((state) => state[form]) ?? NONE;
  const discard = (): void => void useUnsaved.setState({ [form]: undefined });
  return {
    edits,
    isDirty: edits !== NONE,
    edit: (change) => useUnsaved.setState((state) => ({ [form]: { ...state[form], ...change } })),
    discard,
    markSaved: () => {
      if (useUnsaved.getState()[form] === edits) discard();
    },
  };
}

export function useIsDirty(form: string): boolean {
  return useUnsaved((state) => state[form] !== undefined);
}
