import { LIMITS } from '#shared/model/limits';
import type { RawPost } from '../../answers';

const SHORTENED = /<div class=["']?abbrev\b/;
/** Kusaba cuts a long comment after a number of bytes, even within a tag, a character reference or a character. */
const CUT_END = /(?:<[^<>]{0,2000}|&#?\w{0,10}|\uFFFD)((?:<\/\w{1,20}>){0,50})$/;
/** Kusaba puts an embedded player at the start of the comment. */
const PLAYER = /^<span style="float: ?left;?">([^]{0,4000}?)<\/span>(?:&nbsp;)?/;

/** The address of the page that a player shows. */
function addressIn(player: string): string | undefined {
  const address = /<(?:object|embed|iframe|param)\b[^<>]*?["']((?:https?:)?\/\/[^\s"'<>]+)/i.exec(player)?.[1];
  return address
    ?.replace(/^\/\//, 'https://')
    .replace(/^.*?\byoutube(?:-nocookie)?\.com\/(?:v|embed)\/([\w-]+).*/, 'https://www.youtube.com/watch?v=$1');
}

/** Takes what the poster wrote out of the content of a post's `<blockquote>`. */
export function readComment(content: string): Pick<RawPost, 'com' | 'embed' | 'shortened'> {
  const whole = content.trim().slice(0, LIMITS.commentCharacters + 1);
  const [player = '', inPlayer = ''] = PLAYER.exec(whole) ?? [];
  const embed = addressIn(inPlayer);
  const com = embed ? whole.slice(player.length).trim() : whole;
  const cut = com.search(SHORTENED);
  if (cut < 0) return { com, embed };
  return { com: `${com.slice(0, cut).trim().replace(CUT_END, '$1')}…`, embed, shortened: 1 };
}
