import { domainToASCII } from 'node:url';
import { attachmentKind } from '#shared/links/file-link';
import type { Brakes } from '#shared/model/brakes';
import { isFile } from '#shared/model/post';
import { isObject } from '../../wire/well-formed';

/** A letter or a digit of a script that puts spaces between its words. */
const IN_WORD =
  /^(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}])[\p{L}\p{N}]/u;
const LONGEST_HOST = 253;

/** Text as a reader takes it: whatever its case, its width, its spacing and the invisible characters in it. */
export function plainly(text: string): string {
  return text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .trim();
}

function hasWord(text: string, word: string): boolean {
  const [opens, closes] = [IN_WORD.test(word), IN_WORD.test(word.slice(-1))];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!(opens && IN_WORD.test(text.charAt(at - 1))) && !(closes && IN_WORD.test(text.charAt(at + word.length))))
      return true;
  return false;
}

/** A post, and the posts that are crossposted inside it. */
function layersOf(post: unknown): Record<string, unknown>[] {
  return isObject(post) ? [post, ...layersOf(isObject(post.crosspost) && post.crosspost.comment)] : [];
}

const strings = (values: unknown[]): string[] => values.filter((value) => typeof value === 'string');
const galleryOf = ({ gallery }: Record<string, unknown>): Record<string, unknown>[] =>
  Array.isArray(gallery) ? gallery.filter(isObject) : [];

function linksOf(post: unknown): string[] {
  return strings(layersOf(post).flatMap((layer) => [layer.link, ...galleryOf(layer).map(({ url }) => url)]));
}

/** The links that readers would be shown, or offered, as files. */
export function filesOf(post: unknown): string[] {
  return [...new Set(linksOf(post))].filter((link) => isFile(attachmentKind(link, false)));
}

function textsOf(post: unknown): string[] {
  const written = layersOf(post).flatMap((layer) => [
    layer.title,
    layer.content,
    isObject(layer.author) && layer.author.displayName,
    ...galleryOf(layer).map(({ alt }) => alt),
  ]);
  // Markup inside a word, such as an empty spoiler, does not show.
  return [...new Set(strings(written).flatMap((text) => [text, text.replace(/\[\/?\w{1,10}\]|[*`~]/g, '')]))];
}

/** The hosts of links, and whatever else in the text looks like a host. */
function hostsIn(text: string): Set<string> {
  const linked = (text.match(/https?:[/\\]{2}\S{1,2000}/g) ?? []).flatMap((link) => URL.parse(link)?.hostname ?? []);
  const bare = text.split(/[^\p{L}\p{N}.-]+/u).filter((word) => word.includes('.'));
  return new Set([...linked, ...bare].map((host) => host.slice(-LONGEST_HOST).replace(/^[.-]+|[.-]+$/g, '')));
}

/** A board's blocked words and hosts. */
export class Blocklists {
  readonly #words: (readonly [plain: string, given: string])[];
  readonly #hosts: Map<string, string>;

  constructor({ words, hosts }: Brakes) {
    this.#words = words.map((word) => [plainly(word), word] as const).filter(([plain]) => plain);
    this.#hosts = new Map(hosts.map((host) => [domainToASCII(host) || host, host]));
  }

  /** Takes a post or an edit, and says what in it is blocked. */
  findFault(post: unknown): string | undefined {
    if (this.#words.length + this.#hosts.size === 0) return undefined;
    const texts = textsOf(post).map(plainly);
    const word = this.#words.find(([plain]) => texts.some((text) => hasWord(text, plain)));
    if (word) return `This board does not allow “${word[1]}”. Take that out, and send the post again.`;
    const host = this.#findHost([...texts, ...linksOf(post).map(plainly)].join(' '));
    return host && `This board does not allow links to ${host}. Take those out, and send the post again.`;
  }

  #findHost(text: string): string | undefined {
    for (const host of this.#hosts.size > 0 ? hostsIn(text) : []) {
      const labels = (domainToASCII(host) || host).split('.');
      for (const index of labels.keys()) {
        const blocked = this.#hosts.get(labels.slice(index).join('.'));
        if (blocked) return blocked;
      }
    }
    return undefined;
  }
}
