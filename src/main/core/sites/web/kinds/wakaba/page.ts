import { LIMITS } from '#shared/model/limits';
import { scanTags, type Tag, type TagListener } from './tags';

// Finds the posts of a page by the ids and classes that Wakaba and Kusaba share. Their words vary with the language.

/** Every text here is HTML without tags, except `comment`, which has them. */
export interface PageFile {
  href?: string;
  /** The text of the link to the file, and the text after it, such as `-(9.5KB, 640x480, cup.png)`. */
  label: string;
  facts: string;
  thumbnail?: string;
}

export interface PagePost {
  no: number;
  isReply: boolean;
  /** The thread that the post's number links to. */
  thread?: number;
  subject: string;
  name: string;
  trip: string;
  /** The rest of the line above the comment: the date, and perhaps the poster's ID. */
  header: string;
  /** The notice of replies that the page leaves out, which follows an opening post or ends the thread. */
  omitted: string;
  email?: string;
  capcode?: string;
  sticky?: true;
  locked?: true;
  files: PageFile[];
  comment?: string;
}

export interface Page {
  posts: PagePost[];
  title: string;
  /** The addresses outside posts that end in a page's number. */
  pageLinks: string[];
}

/** Its message completes "The page is not a thread: …". */
export class PageError extends Error {}

type Field = 'subject' | 'name' | 'trip' | 'number' | 'file' | 'omitted' | 'title' | 'notice';

const FIELDS = new Map<string, Field>(
  Object.entries({
    filetitle: 'subject',
    replytitle: 'subject',
    postername: 'name',
    commentpostername: 'name',
    postertrip: 'trip',
    reflink: 'number',
    filesize: 'file',
    omittedposts: 'omitted',
    logo: 'title',
    thumbnailmsg: 'notice',
    nothumb: 'notice',
  } as const),
);
const CAPCODES = new Map(Object.entries({ admin: 'admin', adminname: 'admin', mod: 'mod', moderator: 'mod' }));
const LONGEST_FIELD = 2_000;
const MOST_NESTED_FIELDS = 8;
const MOST_PAGE_LINKS = 1_000;

function joined(text: string, more: string): string {
  return text.length < LONGEST_FIELD ? text + more.slice(0, LONGEST_FIELD).replace(/\s+/g, ' ') : text;
}

/** The number of the post that this tag, its box for deleting, begins. */
function postNumberOf({ tag, name, value = '' }: Tag): number | undefined {
  const isBox = tag === 'input' && (name === 'delete' || name === 'post[]');
  return isBox && /^[1-9]\d{0,14}$/.test(value) ? Number(value) : undefined;
}

class PageScanner implements TagListener {
  readonly page: Page = { posts: [], title: '', pageLinks: [] };
  readonly #html: string;
  /** The open elements that hold a field. `depth` counts the open tags of the same name. */
  #fields: { field: Field; tag: string; depth: number }[] = [];
  /** The post whose comment has not ended yet. */
  #post: PagePost | undefined;
  #comment: { start: number; depth: number } | undefined;
  /** The files of the open post, or of the next: an opening post's come before its number. */
  #files: PageFile[] = [];
  /** The number of a reply whose cell has begun, but not yet its post. */
  #awaitedReply: number | undefined;
  /** The address of the open link, and whether that link's text is a file's name. */
  #linkHref: string | undefined;
  #isInName = false;
  #formDepth = 0;
  #hasForm = false;
  #hasControls = false;

  constructor(html: string) {
    this.#html = html;
  }

  open(tag: Tag, end: number): void {
    const no = postNumberOf(tag);
    if (no !== undefined) return this.#beginPost(no);
    if (this.#comment) return void (this.#comment.depth += Number(tag.tag === 'blockquote'));
    const isPostsForm = tag.id === 'delform' || tag.name === 'delform';
    if (tag.tag === 'form' && (isPostsForm || this.#formDepth > 0)) {
      this.#formDepth++;
      this.#hasForm = true;
    }
    const classes = tag.class?.split(/\s+/) ?? [];
    this.#openField(tag.tag, classes);
    const target = tag.href ?? tag.action ?? '';
    if (!this.#post && /(?:^|\/)\d+\.html?$/.test(target) && !/(?:^|\/)res\//.test(target))
      if (this.page.pageLinks.length < MOST_PAGE_LINKS) this.page.pageLinks.push(target);
    if (this.#formDepth === 0) return;

    this.#hasControls ||= classes.includes('userdelete');
    const reply = /^reply(\d{1,15})$/.exec(tag.id ?? '')?.[1];
    if (reply) this.#beginReply(Number(reply));
    if (tag.tag === 'blockquote') this.#beginComment(end);
    this.#readFile(tag, classes);
    if (this.#post) this.#readHeader(this.#post, tag, classes);
  }

  close(tag: string, start: number): void {
    if (this.#comment) {
      if (tag === 'blockquote' && --this.#comment.depth === 0) this.#endPost(this.#comment.start, start);
      return;
    }
    if (tag === 'form' && this.#formDepth > 0) this.#formDepth--;
    if (tag === 'a') [this.#linkHref, this.#isInName] = [undefined, false];
    const inner = this.#fields.at(-1);
    if (inner?.tag === tag && --inner.depth === 0) this.#fields.pop();
  }

  text(html: string): void {
    if (this.#comment) return;
    const field = this.#fields.at(-1)?.field;
    const [post, last, file] = [this.#post, this.page.posts.at(-1), this.#files.at(-1)];
    if (field === 'title' && !this.#hasForm) this.page.title = joined(this.page.title, html);
    else if (field === 'omitted' && last) last.omitted = joined(last.omitted, html);
    else if (field === 'file' && file && this.#isInName) file.label = joined(file.label, html);
    else if (field === 'file' && file) file.facts = joined(file.facts, html);
    else if (post && (field === 'subject' || field === 'name' || field === 'trip'))
      post[field] = joined(post[field], html);
    else if (post && !field) post.header = joined(post.header, ` ${html}`);
  }

  end(): void {
    if (!this.#hasForm) throw new PageError('it has no list of posts');
    if (this.#formDepth > 0) throw new PageError('it is cut off');
    this.#expectNoOpenPost();
    if (this.page.posts.length === 0 && (!this.#hasControls || this.#files.length > 0))
      throw new PageError('none of its posts can be read');
  }

  #openField(tag: string, classes: string[]): void {
    const field = classes.map((name) => FIELDS.get(name)).find(Boolean);
    const inner = this.#fields.at(-1);
    if (field && tag !== 'img' && this.#fields.length < MOST_NESTED_FIELDS) this.#fields.push({ field, tag, depth: 1 });
    else if (inner?.tag === tag) inner.depth++;
  }

  #expectNoOpenPost(): void {
    const no = this.#post?.no ?? this.#awaitedReply;
    if (no !== undefined) throw new PageError(`post ${no} cannot be read`);
  }

  #beginReply(no: number): void {
    this.#expectNoOpenPost();
    this.#awaitedReply = no;
    // A file between one comment and the next reply is the earlier post's.
    this.page.posts.at(-1)?.files.push(...this.#files);
    this.#files = [];
  }

  #beginPost(no: number): void {
    if (this.#formDepth === 0) throw new PageError(`post ${no} is outside its list of posts`);
    const isReply = this.#awaitedReply === no;
    if (isReply) this.#awaitedReply = undefined;
    this.#expectNoOpenPost();
    if (this.page.posts.length > LIMITS.threadReplies)
      throw new PageError(`it has more than the limit of ${LIMITS.threadReplies.toLocaleString('en')} replies`);
    this.#fields = [];
    this.#post = { no, isReply, subject: '', name: '', trip: '', header: '', omitted: '', files: this.#files };
    this.page.posts.push(this.#post);
  }

  #beginComment(start: number): void {
    if (!this.#post) throw new PageError('one of its posts has no number');
    this.#comment = { start, depth: 1 };
  }

  #endPost(start: number, end: number): void {
    if (this.#post) this.#post.comment = this.#html.slice(start, end);
    this.#post = this.#comment = undefined;
    this.#fields = [];
    this.#files = [];
  }

  #readFile({ tag, href, src, style = '' }: Tag, classes: string[]): void {
    const file = this.#files.at(-1);
    if (tag === 'a') this.#linkHref = href;
    // Kusaba leaves only a box in place of a removed file. Before Kusaba X, the box had no class.
    const isRemoved =
      !file && tag === 'div' && (classes.includes('nothumb') || style.includes('border:black 3px dashed'));
    if (isRemoved || classes.includes('filesize')) {
      if (this.#files.length <= LIMITS.filesPerPost) this.#files.push({ label: '', facts: '' });
    } else if (file && tag === 'a' && href && !file.href && this.#fields.at(-1)?.field === 'file') {
      file.href = href;
      this.#isInName = true;
    } else if (tag === 'img' && classes.includes('thumb')) {
      const shown = this.#files.find((each) => each.href === this.#linkHref) ?? file;
      if (shown) [shown.href, shown.thumbnail] = [shown.href ?? this.#linkHref, shown.thumbnail ?? src];
    }
  }

  #readHeader(post: PagePost, { tag, href = '', src = '' }: Tag, classes: string[]): void {
    const field = this.#fields.at(-1)?.field;
    if (field === 'number') post.thread ??= Number(/(?:^|\/)res\/(\d{1,15})\./.exec(href)?.[1]) || undefined;
    if (href.startsWith('mailto:')) post.email ??= href.slice('mailto:'.length);
    post.capcode ??= classes.map((name) => CAPCODES.get(name)).find(Boolean);
    if (tag !== 'img' || classes.includes('thumb')) return;
    if (/(?:^|\/)sticky\.\w+$/.test(src)) post.sticky = true;
    if (/(?:^|\/)(?:lock|locked|closed)\.\w+$/.test(src)) post.locked = true;
  }
}

/** Throws a `PageError` unless the page's list of posts is whole and every post in it can be read. */
export function scanPage(html: string): Page {
  const scanner = new PageScanner(html);
  scanTags(html, scanner);
  scanner.end();
  return scanner.page;
}
