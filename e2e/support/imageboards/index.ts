import type { SiteKindName } from '#shared/model/site';
import { foolfuuka } from './foolfuuka';
import { fourchan } from './fourchan';
import type { Manner } from './manner';
import { vichan } from './vichan';
import { wakaba } from './wakaba';

/** How each kind of site answers. A new kind needs an entry here, which also puts it under the contract test. */
export const MANNERS: Record<SiteKindName, Manner> = { '4chan': fourchan, vichan, foolfuuka, wakaba };
