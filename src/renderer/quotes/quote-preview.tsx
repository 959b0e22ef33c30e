import { useContext, useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { ThreadRef } from '#shared/model/refs';
import { EmbeddingContext } from './embedding';
import { useStoredPost } from './use-stored-post';

const GAP = 8;

function clamp(value: number, largest: number): number {
  return Math.max(GAP, Math.min(value, largest - GAP));
}

/**
 * Puts the preview beside the link if there is room, or else on the roomier of above and below. Never over the link.
 */
function place(preview: HTMLElement, link: DOMRect): void {
  const { offsetWidth: width, offsetHeight: height } = preview;
  const fitsBeside = link.right + width + 2 * GAP <= innerWidth;
  const isLow = link.top > innerHeight - link.bottom;
  const aboveOrBelow = isLow ? link.top - height - GAP : link.bottom + GAP;
  preview.style.left = `${clamp(fitsBeside ? link.right + GAP : link.left, innerWidth - width)}px`;
  preview.style.top = `${clamp(fitsBeside ? link.top + (link.height - height) / 2 : aboveOrBelow, innerHeight - height)}px`;
}

interface QuotePreviewProps {
  threadRef: ThreadRef;
  postId: string;
  link: HTMLElement;
  onDismiss: () => void;
}

/** The quoted post, floating by the link that is hovered or focused. */
export function QuotePreview({ threadRef, postId, link, onDismiss }: QuotePreviewProps): ReactNode {
  const { QuotedPost } = useContext(EmbeddingContext);
  const post = useStoredPost(threadRef, postId);
  const ref = useRef<HTMLDivElement>(null);

  // The preview's size changes as its formulas are typeset.
  useLayoutEffect(() => {
    const preview = ref.current;
    if (!post || !preview) return undefined;
    const follow = (): void => place(preview, link.getBoundingClientRect());
    const observer = new ResizeObserver(follow);
    observer.observe(preview);
    addEventListener('scroll', follow, true);
    return () => {
      observer.disconnect();
      removeEventListener('scroll', follow, true);
    };
  }, [post, link]);

  useEffect(() => {
    const onKeyDown = ({ key }: KeyboardEvent): void => (key === 'Escape' ? onDismiss() : undefined);
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [onDismiss]);

  if (!post) return null;
  return createPortal(
    <div ref={ref} className="quote-preview" role="tooltip">
      <div inert>
        <QuotedPost post={post} threadRef={threadRef} />
      </div>
    </div>,
    document.body,
  );
}
