import { visibleText } from '#shared/markup/excerpt';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import type { Post } from '#shared/model/post';

const texts = new WeakMap<Post, string>();

/** What the post shows. A spoiler is not searched, since a match would give it away. */
function searchedText(post: Post): string {
  const { subject, name, trip, posterId, number, files } = post;
  const names = files.flatMap((file) => (file.spoiler ? [] : file.name));
  const text =
    texts.get(post) ??
    [subject, name, trip, posterId?.text, `No.${number}`, ...names, visibleText(tokensWithCrossposts(post))]
      .join('\n')
      .toLowerCase();
  texts.set(post, text);
  return text;
}

export function holdsText(post: Post, typed: string): boolean {
  return searchedText(post).includes(typed.toLowerCase());
}

const MOST_RANGES = 2_000;

/** Colours the text wherever it is drawn under `root`, as posts come and go. Returns the function that ends this. */
export function colourMatches(root: Element, typed: string): () => void {
  const pattern = new RegExp(typed.replace(/[\\^$.*+?()[\]{}|]/g, String.raw`\$&`), 'giu');
  function colour(): void {
    const highlight = new Highlight();
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node && highlight.size < MOST_RANGES; node = walker.nextNode()) {
      for (const { index, 0: match } of (node.nodeValue ?? '').matchAll(pattern)) {
        if (highlight.size >= MOST_RANGES || node.parentElement?.closest('.spoiler-covered')) break;
        highlight.add(
          new StaticRange({
            startContainer: node,
            startOffset: index,
            endContainer: node,
            endOffset: index + match.length,
          }),
        );
      }
    }
    CSS.highlights.set('found', highlight);
  }
  const drawing = new MutationObserver(colour);
  drawing.observe(root, { childList: true, subtree: true });
  colour();
  return () => {
    drawing.disconnect();
    CSS.highlights.delete('found');
  };
}
