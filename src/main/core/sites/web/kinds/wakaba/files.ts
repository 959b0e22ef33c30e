import { siteIdOf } from '#shared/links/site-address';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import type { RawFile } from '../../answers';
import type { SiteDocument } from '../kind';
import type { PageFile } from './page';

/** Wakaba states a size in bytes. Kusaba rounds any above 999. */
const EXACT_SIZE = /(?<![\d.,])(\d{1,12}) ?B\b/;
const SIDES = /(?<![^\s,(])(\d{1,6})[x×](\d{1,6})(?![^\s,)])/;
/** Kusaba ends the bracket with the name that the file was posted under, which may have commas and brackets itself. */
const POSTED_NAME = /^[^(]*\([^,]*,(?: ?\d+[x×]\d+ ?,)? ?(.+)\.\w{1,10} ?\)[^)]*$/;

function resolve(href: string | undefined, { url }: SiteDocument): URL | undefined {
  return (href && URL.parse(htmlToText(href), url)) || undefined;
}

/** An address on the site becomes relative, so that it follows the site's media address, scheme and `www.`. */
function statedPath(url: URL, { config }: SiteDocument): string {
  const place = siteIdOf(url);
  return place.startsWith(`${config.id}/`) ? `.${place.slice(config.id.length)}${url.search}` : url.href;
}

function storedName({ pathname }: URL): { stem: string; ext: string } {
  const name = pathname.slice(pathname.lastIndexOf('/') + 1);
  const ext = /\.\w{1,10}$/.exec(name)?.[0] ?? '';
  return { stem: name.slice(0, name.length - ext.length), ext };
}

/** The time in a file's stored name. Wakaba still shows the name of a file that has been deleted. */
export function uploadTimeOf(file: PageFile | undefined): number | undefined {
  return Number(/(?:^|\/)(\d{10})\d{0,6}\.\w+$/.exec(file?.href ?? '')?.[1]) || undefined;
}

export function rawFileOf({ href, label, facts, thumbnail }: PageFile, document: SiteDocument): RawFile {
  const url = resolve(href, document);
  const postedName = POSTED_NAME.exec(facts)?.[1];
  const measures = postedName ? facts.slice(0, facts.lastIndexOf(postedName)) : facts;
  const size = EXACT_SIZE.exec(measures)?.[1];
  if (!url || size === '0') return { filedeleted: 1 };

  const { stem, ext } = storedName(url);
  const [, w, h] = SIDES.exec(measures) ?? [];
  const shownName = label.trim();
  const small = resolve(thumbnail, document);
  // Any other picture is an icon for the file's type, or the cover of a spoiler.
  const isThumbnail =
    small && small.href !== url.href && (small.pathname.includes('/thumb/') || storedName(small).stem.startsWith(stem));
  const isCovered = small && /spoiler/i.test(storedName(small).stem) && !storedName(small).stem.startsWith(stem);
  return {
    tim: stem,
    ext,
    filename: postedName ?? (ext && shownName.endsWith(ext) ? shownName.slice(0, -ext.length) : undefined),
    file_path: statedPath(url, document),
    ...(isThumbnail && !isCovered && { thumb_path: statedPath(small, document) }),
    ...(isCovered && { spoiler: 1 }),
    ...(size && { fsize: Number(size) }),
    ...(w && h && { w: Number(w), h: Number(h) }),
  };
}
