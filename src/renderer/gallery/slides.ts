import type { Attachment, Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import { itemsInSight, postIdIn, selectedItem } from '../post/step-through';

export interface PlacedPost {
  post: Post;
  threadRef: ThreadRef;
}

export interface Slide extends PlacedPost {
  file: Attachment;
}

export function slidesOf(posts: readonly PlacedPost[]): Slide[] {
  return posts.flatMap((placed) =>
    placed.post.removal || placed.post.verdict?.action === 'hide'
      ? []
      : placed.post.files
          .filter(({ kind, blocked }) => (kind === 'image' || kind === 'video') && !blocked)
          .map((file) => ({ ...placed, file })),
  );
}

/** The index of the first slide at or after the selected post or card, or else the one at the top of the view. */
export function startingSlide(posts: readonly PlacedPost[], slides: readonly Slide[]): number {
  const from = selectedItem() ?? itemsInSight()[0];
  const id = from && postIdIn(from);
  const onward = new Set(
    posts
      .slice(
        Math.max(
          0,
          posts.findIndex(({ post }) => post.id === id),
        ),
      )
      .map(({ post }) => post),
  );
  const index = slides.findIndex(({ post }) => onward.has(post));
  return index < 0 ? slides.length - 1 : index;
}
