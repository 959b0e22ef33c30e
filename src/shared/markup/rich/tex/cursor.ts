import { sourceOf, type TexNode } from './tree';

/** Reads a list of nodes from left to right, as TeX reads a command's arguments. */
export class Cursor {
  readonly #nodes: readonly TexNode[];
  #at = 0;

  constructor(nodes: readonly TexNode[]) {
    this.#nodes = nodes;
  }

  next(): TexNode | undefined {
    return this.#nodes[this.#at++];
  }

  /** Skips spaces, and gives the next node without taking it. */
  peek(): TexNode | undefined {
    while (this.#nodes[this.#at] === ' ') this.#at++;
    return this.#nodes[this.#at];
  }

  take(token: string): boolean {
    return this.peek() === token && this.next() !== undefined;
  }

  isAtGroup(): boolean {
    const node = this.peek();
    return typeof node === 'object' && 'group' in node;
  }

  /** A group's content, or a single node. */
  argument(): TexNode[] {
    const node = this.peek();
    if (node === undefined) throw new Error('A command lacks an argument.');
    this.next();
    return typeof node === 'object' && 'group' in node ? node.group : [node];
  }

  /** An argument that is a name or a number. */
  word(): string {
    return sourceOf(this.argument()).trim();
  }

  /** An argument in square brackets. */
  optional(): TexNode[] | undefined {
    if (this.peek() !== '[' || !this.#nodes.includes(']', this.#at)) return undefined;
    const nodes = this.until((node) => node === ']').slice(1);
    this.next();
    return nodes;
  }

  /** A length such as `-1.5 em`, with or without braces. */
  length(): string {
    if (this.isAtGroup()) return this.word();
    const number = this.until((node) => typeof node !== 'string' || !/^[-+\d., ]$/.test(node));
    return sourceOf(number).replaceAll(',', '.') + this.word() + this.word();
  }

  /** Takes the nodes before the first that `isEnd` accepts, or all that are left. */
  until(isEnd: (node: TexNode) => boolean): TexNode[] {
    const start = this.#at;
    for (let node = this.#nodes[start]; node !== undefined && !isEnd(node);) node = this.#nodes[++this.#at];
    return this.#nodes.slice(start, this.#at);
  }

  rest(): TexNode[] {
    return this.until(() => false);
  }
}
