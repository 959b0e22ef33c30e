import { useEffect, useState, type RefCallback } from 'react';
import type { Attachment, StoredMedia } from '#shared/model/post';
import { useWithheld, type Withheld } from './consent';
import { loadMedia, useMediaLoads } from './media-loads';

const NEAR = '600px';

export interface Media {
  /** Goes on the element whose nearness to the viewport starts the fetch. */
  watch: RefCallback<Element>;
  near: boolean;
  stored?: StoredMedia;
  failure?: string;
  /** Why the file is not loaded. While this is present nothing is fetched, and `stored` is absent. */
  withheld?: Withheld;
}

/** Has the core fetch an attachment once it is about to be seen. */
export function useMedia(file: Attachment): Media {
  const [element, watch] = useState<Element | null>(null);
  const [near, setNear] = useState(false);
  const load = useMediaLoads((loads) => loads[file.id]);
  const withheld = useWithheld(file, load?.state === 'stored' || file.stored !== undefined);
  const isWanted = !withheld && file.kind !== 'link' && !file.blocked && (load ? load.state === 'stale' : !file.stored);

  useEffect(() => {
    if (!element) return undefined;
    // `rootMargin` applies only to the root, so the root has to be the element that scrolls.
    const observer = new IntersectionObserver((entries) => setNear(entries.at(-1)?.isIntersecting ?? false), {
      root: element.closest('.page'),
      rootMargin: NEAR,
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);

  useEffect(() => {
    if (near && isWanted) loadMedia(file.id);
  }, [near, isWanted, file.id]);

  if (withheld) return { watch, near, withheld };
  if (!load) return { watch, near, stored: file.stored };
  if (load.state === 'stored') return { watch, near, stored: load.stored };
  return { watch, near, failure: load.state === 'failed' ? load.reason : undefined };
}
