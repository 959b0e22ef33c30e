/** `x.bso` is an alias of `x.eth`. */
export const isSameName = (one: string, other: string) =>
  one.replace(/\.eth$/, '.bso') === other.replace(/\.eth$/, '.bso');

/** The key that each name leads to, for every stand-in board, client and RPC node. */
export class Names extends Map<string, string> {
  resolve(name: string): string | undefined {
    return [...this].find(([known]) => isSameName(known, name))?.[1];
  }
}
