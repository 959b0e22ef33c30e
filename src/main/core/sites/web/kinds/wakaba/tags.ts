import { Tokenizer } from 'htmlparser2';

const ATTRIBUTES = ['id', 'class', 'name', 'value', 'href', 'src', 'action', 'style'] as const;
const LONGEST_ATTRIBUTE = 2_000;

/** A start tag. Its attributes still have their character references. */
export interface Tag extends Partial<Record<(typeof ATTRIBUTES)[number], string>> {
  tag: string;
}

export interface TagListener {
  /** `end` is the position after the tag. */
  open(tag: Tag, end: number): void;
  /** `start` is the position of the tag. */
  close(tag: string, start: number): void;
  /** The text still has its character references. */
  text(html: string): void;
}

const ignore = (): void => undefined;

/** Reports a page's tags in order. It builds no tree, whose cost would grow with the square of the nesting. */
export function scanTags(html: string, listener: TagListener): void {
  let tag: Tag = { tag: '' };
  let attribute: (typeof ATTRIBUTES)[number] | undefined;
  let isCode = false;
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const open = (last: number): void => {
    isCode = tag.tag === 'script' || tag.tag === 'style';
    listener.open(tag, last + 1);
  };
  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname: (start, end) => (tag = { tag: nameAt(start, end) }),
      onattribname(start, end) {
        const name = nameAt(start, end);
        attribute = ATTRIBUTES.find((each) => each === name);
      },
      onattribdata(start, end) {
        if (attribute) tag[attribute] ??= html.slice(start, Math.min(end, start + LONGEST_ATTRIBUTE));
      },
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag(start, end) {
        isCode = false;
        listener.close(nameAt(start, end), start - 2);
      },
      ontext: (start, end) => isCode || listener.text(html.slice(start, end)),
      onattribend: ignore,
      onattribentity: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}
