import type { DumpParts } from '../../posting/dump-runner';
import { Dumps } from '../../posting/dumps';
import { storedThreadTitle } from '../../reading/title-of';
import type { HandlersOf } from '../sessions';

export function formHandlers(parts: DumpParts): HandlersOf<'dump' | 'names'> {
  const { store, events } = parts;
  const dumps = new Dumps(parts);
  return {
    'dump.list': () =>
      store.dumps.all().map((dump) => {
        const { thread } = dump.target;
        return { ...dump, threadTitle: thread && storedThreadTitle(store, { ...dump.target, thread }) };
      }),
    'dump.add': (params) => dumps.add(params),
    'dump.edit': (params) => {
      dumps.edit(params);
      return null;
    },
    'dump.move': (params) => {
      dumps.move(params);
      return null;
    },
    'dump.remove': (params) => {
      dumps.remove(params);
      return null;
    },
    'dump.start': (params) => {
      dumps.start(params);
      return null;
    },
    'dump.pause': ({ key }) => dumps.pause(key).then(() => null),
    'dump.discard': ({ key }) => dumps.discard(key).then(() => null),
    'names.list': () => store.names.all(),
    'names.set': (name) => {
      store.names.set(name);
      events.emit({ type: 'name', name });
      return null;
    },
  };
}
