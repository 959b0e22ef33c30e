import type { Dialect } from './rule';
import { greentext } from './rules/greentext';
import { lineBreak } from './rules/line-break';
import { quote } from './rules/quote';

export const FIVECHAN_DIALECT: Dialect = [lineBreak, greentext, quote];
