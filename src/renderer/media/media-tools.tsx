import { useState, type ReactNode } from 'react';
import { CommandButton } from '../commands/command-button';
import { useCommand } from '../commands/registry';
import { showToast } from '../controls/toasts';
import { useHideCommand } from '../filters/use-hide-command';
import { Gallery } from '../gallery/gallery';
import { slidesOf, startingSlide, type PlacedPost, type Slide } from '../gallery/slides';
import { expandPicture } from './expand-picture';
import { setAllExpanded, useIsAllExpanded } from './expansion';

/** The toolbar's buttons for a view's pictures, and the keys that act on its posts. */
export function MediaTools({
  posts,
  canExpand = false,
}: {
  posts: () => PlacedPost[];
  canExpand?: boolean;
}): ReactNode {
  const [gallery, setGallery] = useState<{ slides: Slide[]; start: number }>();
  const isExpanded = useIsAllExpanded();

  useCommand('expandAll', () => setAllExpanded(!isExpanded), canExpand);
  useCommand('gallery', openGallery);
  // A catalog's cards do not expand, so their pictures open in the gallery.
  useCommand('expand', canExpand ? expandPicture : openGallery);
  useHideCommand(posts);

  function openGallery(): void {
    const all = posts();
    const slides = slidesOf(all);
    if (slides.length > 0) setGallery({ slides, start: startingSlide(all, slides) });
    else showToast('There are no pictures or videos here.');
  }

  return (
    <>
      <CommandButton command="gallery" icon="picture" />
      {canExpand && (
        <CommandButton command="expandAll" icon="expand" label="Expand all pictures" pressed={isExpanded} />
      )}
      {gallery && <Gallery {...gallery} onClose={() => setGallery(undefined)} />}
    </>
  );
}
