import type { PointerEvent, ReactNode } from 'react';
import { create } from 'zustand';
import { mediaPath } from '#shared/api/routes';
import type { Attachment, StoredMedia } from '#shared/model/post';
import { useNode } from '../node/node-state';

/** How long the pointer must rest on a thumbnail, so that passing over it shows nothing. */
const REST_MS = 250;
const GAP = 12;

const useHover = create<{ shown?: { id: string; beside: DOMRect } }>(() => ({}));
let timer: number | undefined;

function hide(): void {
  clearTimeout(timer);
  if (useHover.getState().shown) useHover.setState({ shown: undefined });
}

// These events may move the thumbnail from under the pointer without a `pointerleave`.
for (const type of ['scroll', 'keydown', 'pointerdown', 'popstate']) addEventListener(type, hide, true);

interface HoverHandlers {
  onPointerEnter?: (event: PointerEvent) => void;
  onPointerLeave?: () => void;
}

/**
 * A thumbnail's hover handlers. Hovering fetches the full picture only for another imageboard, whose thumbnails come
 * first.
 */
export function hoverHandlers({ id, bytes }: Attachment, stored: StoredMedia | undefined): HoverHandlers {
  if (stored?.kind !== 'image' || (stored.thumbnailOnly && bytes === undefined)) return {};
  return {
    onPointerEnter({ currentTarget, pointerType }) {
      hide();
      if (pointerType !== 'mouse' || !useNode.getState().settings?.hoverPreview) return;
      timer = setTimeout(() => {
        if (currentTarget.isConnected)
          useHover.setState({ shown: { id, beside: currentTarget.getBoundingClientRect() } });
      }, REST_MS);
    },
    onPointerLeave: hide,
  };
}

/** The full picture, on whichever side of its thumbnail has more room. */
export function HoverPicture(): ReactNode {
  const shown = useHover((state) => state.shown);
  if (!shown) return null;
  const { left, right } = shown.beside;
  const side =
    innerWidth - right >= left
      ? { left: right + GAP, right: GAP, justifyContent: 'flex-start' }
      : { left: GAP, right: innerWidth - left + GAP, justifyContent: 'flex-end' };
  return (
    <div className="hover-picture" style={side}>
      <img src={mediaPath(shown.id, 'file')} alt="" />
    </div>
  );
}
