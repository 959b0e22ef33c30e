import { useState, type ReactNode } from 'react';
import { COMMAND_IDS, COMMANDS, SCOPES, type CommandId, type Group, type Scope } from '#shared/model/commands';
import { presentScope } from './registry';

const PAGES: { name: string; scopes: Scope[]; hint: string }[] = [
  { name: 'General', scopes: ['app', 'text'], hint: 'Single keys work outside text fields. Escape leaves one.' },
  { name: 'Gallery', scopes: ['gallery'], hint: 'These work while the gallery is open. Escape closes it.' },
  {
    name: 'Moderation',
    scopes: ['moderation'],
    hint: 'These come before the general keys. They act on the selection, or else on the post that you are at. Escape selects none.',
  },
];

const GROUPS = Object.keys(SCOPES) as Group[];

/** Lists the commands by group, one scope at a time, starting with the scope of the view behind the dialog. */
export function KeyGroups({ row }: { row: (id: CommandId) => ReactNode }): ReactNode {
  const [scope, setScope] = useState(presentScope);
  const page = PAGES.find(({ scopes }) => scopes.includes(scope));
  return (
    <>
      <div className="key-pages" role="group" aria-label="Where the keys work">
        {PAGES.map((each) => (
          <button
            key={each.name}
            type="button"
            aria-pressed={each === page}
            onClick={() => setScope(each.scopes[0] ?? 'app')}
          >
            {each.name}
          </button>
        ))}
      </div>
      <div key={scope} className="key-list" role="group" aria-label={`${page?.name} keys`} tabIndex={0}>
        <p className="hint">{page?.hint}</p>
        <div className="shortcut-groups">
          {GROUPS.filter((group) => page?.scopes.includes(SCOPES[group])).map((group) => (
            <section key={group}>
              <h3>{group}</h3>
              <ul>{COMMAND_IDS.filter((id) => COMMANDS[id].group === group).map(row)}</ul>
            </section>
          ))}
        </div>
      </div>
    </>
  );
}
