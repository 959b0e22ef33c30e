// The few web standards that both Node and the browser have. Only this folder's own type check reads this file.
declare class TextEncoder {
  encode(text: string): Uint8Array;
}

declare class URL {
  constructor(text: string);
  readonly href: string;
  readonly protocol: string;
  readonly hostname: string;
  readonly pathname: string;
  readonly hash: string;
  readonly username: string;
  readonly password: string;
}
