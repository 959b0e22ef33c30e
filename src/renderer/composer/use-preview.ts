import { useDeferredValue, useMemo } from 'react';
import { tokenizePost } from '#shared/markup/dialects';
import { flatten, type Token } from '#shared/model/tokens';
import { LIMITS } from '#shared/model/limits';
import type { StaffRole } from '#shared/model/post';

const NEEDS_NO_PREVIEW: readonly Token['type'][] = ['text', 'break', 'greentext', 'quote', 'board', 'link'];

/** The draft's preview, which may lag behind the typing, and whether the preview is worth opening by itself. */
export function usePreview(
  draftText: string,
  role: StaffRole | undefined,
): { tokens: Token[]; isWorthShowing: boolean } {
  const text = useDeferredValue(draftText);
  return useMemo(() => {
    // A draft may be far longer than any post.
    const tokens = tokenizePost({ text: text.slice(0, LIMITS.publicationBytes), role });
    return { tokens, isWorthShowing: flatten(tokens).some(({ type }) => !NEEDS_NO_PREVIEW.includes(type)) };
  }, [text, role]);
}
