import { nowInSeconds } from '#common/async/deadlines';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { toThread, type RawPost, type RawThread } from '../../answers';
import type { SiteDocument } from '../kind';
import { readComment } from './comment';
import { calendarOf, readDate, timeOf, type Calendar, type ShownDate } from './dates';
import { rawFileOf, uploadTimeOf } from './files';
import { PageError, type PagePost } from './page';

const POSTER_ID = /\bID: ?([^\s<>]{1,60})/;

interface DatedPost extends PagePost {
  date: ShownDate;
  calendar: Calendar | undefined;
}

function dated(post: PagePost, madeAt: number): DatedPost {
  const date = readDate(htmlToText(post.header.replace(POSTER_ID, '')), madeAt);
  if (!date) throw new PageError(`the date of post ${post.no} cannot be read`);
  return { ...post, date, calendar: calendarOf(date, uploadTimeOf(post.files[0])) };
}

/** Gives each post with no calendar that of the last post before it with one, or else the page's first. */
function datedPosts(posts: PagePost[], { answer }: SiteDocument): DatedPost[] {
  const madeAt = Date.parse(answer.headers['last-modified'] ?? '') / 1000 || nowInSeconds();
  const all = posts.map((post) => dated(post, madeAt));
  let last = all.find(({ calendar }) => calendar)?.calendar;
  for (const post of all) last = post.calendar ??= last;
  return all;
}

function rawPostOf(post: DatedPost, document: SiteDocument): RawPost {
  const { no, date, calendar, subject, name, trip, header, email, capcode, comment = '' } = post;
  const [file, ...others] = post.files.map((each) => rawFileOf(each, document));
  return {
    no,
    ...timeOf(date, calendar),
    shown_time: date.text,
    sub: subject.trim() || undefined,
    name: name.trim() || undefined,
    trip: trip.trim() || undefined,
    id: POSTER_ID.exec(header)?.[1],
    email: email && /\bsage\b/i.test(email) ? 'sage' : email,
    capcode,
    ...readComment(comment),
    ...file,
    ...(others.length > 0 && { extra_files: others }),
  };
}

function rawThreadOf(op: DatedPost, shown: DatedPost[], document: SiteDocument): RawThread {
  const replies = shown.map((reply) => rawPostOf(reply, document));
  const notice = [op, ...shown].find(({ omitted }) => omitted.trim())?.omitted;
  const [omitted = notice ? 1 : 0, omittedFiles = 0] =
    htmlToText(notice ?? '')
      .normalize('NFKC')
      .match(/\d{1,9}/g)
      ?.map(Number) ?? [];
  const opener = {
    ...rawPostOf(op, document),
    ...(op.sticky && { sticky: 1 }),
    ...(op.locked && { closed: 1 }),
    replies: omitted + replies.length,
    images: omittedFiles + replies.filter(({ file_path: path }) => path).length,
    omitted_posts: omitted,
  };
  const thread = toThread(opener, replies);
  if (!thread) throw new PageError(`post ${op.no} cannot be read`);
  return thread;
}

/** Groups a page's posts into threads, in the shape of 4chan's JSON. */
export function threadsOf(posts: PagePost[], document: SiteDocument): RawThread[] {
  const groups: { op: DatedPost; replies: DatedPost[] }[] = [];
  for (const post of datedPosts(posts, document)) {
    const group = groups.at(-1);
    if (!post.isReply && (post.thread ?? post.no) === post.no) groups.push({ op: post, replies: [] });
    else if (group && (post.thread ?? group.op.no) === group.op.no) group.replies.push(post);
    else throw new PageError(`post ${post.no} is not in its thread`);
  }
  return groups.map(({ op, replies }) => rawThreadOf(op, replies, document));
}
