import type { SiteKindName } from '#shared/model/site';
import { foolfuuka } from './foolfuuka';
import { fourchan } from './fourchan';
import type { SiteKind } from './kind';
import { vichan } from './vichan';
import { wakaba } from './wakaba';

export const KINDS: Record<SiteKindName, SiteKind> = { '4chan': fourchan, vichan, foolfuuka, wakaba };
