import type { ApiEvent } from '#shared/api/events';
import { portableStem } from '#shared/links/portable-name';
import type { IdentityView } from '#shared/model/directory';
import type { Emitter } from '#common/async/emitter';
import { exportAccount } from '../../account/identities/account-backup';
import type { Identity } from '../../store/identities';
import type { Store } from '../../store/store';
import type { ExportTickets } from '../export-tickets';
import type { HandlersOf } from '../sessions';

export interface IdentityHandlerParts {
  store: Store;
  events: Emitter<ApiEvent>;
  exportTickets: ExportTickets;
}

export function identityHandlers({ store, events, exportTickets }: IdentityHandlerParts): HandlersOf<'identities'> {
  const { identities } = store;
  const describe = ({ id, name, address }: Identity): IdentityView => ({
    id,
    name,
    address,
    current: id === identities.current.id,
  });
  const changed = <T>(result: T): T => {
    events.emit({ type: 'boards' });
    return result;
  };
  return {
    'identities.list': () => identities.all().map(describe),
    'identities.create': ({ name }) => changed(describe(identities.add(name))),
    'identities.rename': ({ id, name }) => {
      identities.rename(id, name);
      return changed(null);
    },
    'identities.use': ({ id }) => {
      identities.use(id);
      return changed(null);
    },
    'identities.offerExport': ({ id }) => {
      const identity = identities.get(id);
      const name = `${portableStem(identity.name, 'identity')}.json`;
      const text = exportAccount(store, identity);
      return { name, href: exportTickets.offer({ name, send: async (output) => void output.end(text) }) };
    },
  };
}
