import {
  memo,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type FocusEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Anchor } from '#shared/model/watching';
import { Placeholder } from '../controls/placeholder';
import { useNearby } from '../controls/use-nearby';
import { Gallery } from '../gallery/gallery';
import { slidesOf, type Slide } from '../gallery/slides';
import { Preview } from '../media/preview';
import { hrefOf, placeOf } from '../navigation/route';
import { goToPost, postElement, postElementId, postIdOf, useHighlight } from '../post/highlight';
import { useLeftAt } from './chosen-view';
import './picture-grid.css';

/** Tiles are drawn in sheets of this many. Each number of columns in the style sheet divides it. */
const SHEET = 24;

interface PictureGridProps {
  threadRef: ThreadRef;
  /** The posts that no filter hides, oldest first. */
  posts: readonly Post[];
  anchor?: Anchor;
}

/** A thread's pictures and videos with no text. Only the sheets near the view are drawn, and so fetched. */
export function PictureGrid({ threadRef, posts, anchor }: PictureGridProps): ReactNode {
  const slides = useMemo(() => slidesOf(posts.map((post) => ({ post, threadRef }))), [posts, threadRef]);
  const [gallery, setGallery] = useState<number>();
  const landing = useHighlight((state) => state.landing) ?? anchor;
  const leftAt = useLeftAt();

  /** The index of a post's first tile or, if it has none, of the next. */
  function tileNear(postId: string | undefined): number {
    const at = posts.findIndex(({ id }) => id === postId);
    const onward = new Set(posts.slice(Math.max(at, 0)));
    const index = slides.findIndex(({ post }) => onward.has(post));
    return index < 0 ? slides.length - 1 : index;
  }
  const [landed, current] = [tileNear(landing?.postId), leftAt ? tileNear(leftAt.postId) : -1];
  const landedId = slides[landed]?.post.id;

  useLayoutEffect(() => {
    if (landing && landedId !== undefined && landedId !== landing.postId)
      useHighlight.setState({ landing: { postId: landedId, offset: Math.min(landing.offset, 0) } });
  }, [landing, landedId]);

  // A tile that is hidden while it has the focus hands it to the tile that takes its place.
  const focused = useRef<{ tile: Element; index: number }>(undefined);
  function noteFocus({ target }: FocusEvent): void {
    const tile = target.closest('.picture-tile[id]');
    focused.current = tile ? { tile, index: tileNear(postIdOf(tile)) } : undefined;
  }
  useLayoutEffect(() => {
    const { tile, index = 0 } = focused.current ?? {};
    const heir = slides[Math.min(index, slides.length - 1)];
    if (heir && tile?.isConnected === false && document.activeElement === document.body)
      postElement(heir.post.id)?.querySelector('button')?.focus({ preventScroll: true });
  }, [slides]);

  if (slides.length === 0) return <Placeholder icon="picture" title="This thread has no pictures or videos" />;
  const count = Math.ceil(slides.length / SHEET);
  return (
    <div className="picture-grid" role="group" aria-label="Pictures" onFocus={noteFocus}>
      {Array.from({ length: count }, (_, sheet) => (
        <Sheet
          key={sheet}
          slides={slides}
          from={sheet * SHEET}
          current={current}
          // The last sheet may not be full, so only drawing it gives its height.
          isForced={sheet === count - 1 || sheet === Math.floor(landed / SHEET)}
          onOpen={setGallery}
        />
      ))}
      {gallery !== undefined && <Gallery slides={slides} start={gallery} onClose={() => setGallery(undefined)} />}
    </div>
  );
}

interface SheetProps {
  slides: readonly Slide[];
  from: number;
  /** The index of the tile that stands for where the reader was in the text. */
  current: number;
  isForced: boolean;
  onOpen: (index: number) => void;
}

const Sheet = memo(function Sheet({ slides, from, current, isForced, onOpen }: SheetProps): ReactNode {
  const { isDrawn, box } = useNearby(SHEET, false, isForced);
  return (
    <div ref={box.ref} className="picture-sheet">
      {isDrawn &&
        slides
          .slice(from, from + SHEET)
          .map((slide, offset) => (
            <Tile
              key={`${slide.post.id} ${slide.post.files.indexOf(slide.file)}`}
              slide={slide}
              isFirst={slides[from + offset - 1]?.post !== slide.post}
              isCurrent={from + offset === current}
              onOpen={() => onOpen(from + offset)}
            />
          ))}
    </div>
  );
});

interface TileProps {
  slide: Slide;
  /** Whether this is the first file of its post. That tile stands for the post when a position is kept. */
  isFirst: boolean;
  isCurrent: boolean;
  onOpen: () => void;
}

function Tile({ slide: { post, file, threadRef }, isFirst, isCurrent, onOpen }: TileProps): ReactNode {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    goToPost(threadRef, post.id);
  }
  const name = file.spoiler ? 'Spoiler' : file.name;
  return (
    <div
      className="picture-tile"
      tabIndex={-1}
      onFocus={({ target, currentTarget }) =>
        target === currentTarget && currentTarget.querySelector('button')?.focus()
      }
      id={isFirst ? postElementId(post.id) : undefined}
      aria-current={isCurrent || undefined}
    >
      <button type="button" aria-label={`Open ${name} in the gallery`} title={name} onClick={onOpen}>
        <Preview file={file} />
      </button>
      <a href={hrefOf(placeOf(threadRef))} title="Go to this post" onClick={follow}>
        No.{post.number ?? '?'}
      </a>
    </div>
  );
}
