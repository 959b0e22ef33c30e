import type { PostMarks } from './post';

/** One sentence for each part of a post that is not shown. */
export function noticesOf({ unusable, leftOut = [], unshown }: PostMarks): string[] {
  return [
    ...(unusable ? [`This post is not shown, since ${unusable}.`] : []),
    ...leftOut,
    ...(unshown ? [`Not shown: a ${unshown}, which the Fiveleaf that stored this post could not read.`] : []),
  ];
}
