import { useMemo, type ReactNode } from 'react';
import { tokenizePost } from '#shared/markup/dialects';
import { keysOf, useBindings } from '../commands/keys';
import { MARKUP_TOOLS } from '../composer/markup-tools';
import { Page } from '../frame/page';
import { Markup } from '../markup/markup';
import { TOPICS } from './markup-examples';
import './help.css';

function Example({ text, staff }: { text: string; staff: boolean }): ReactNode {
  const tokens = useMemo(() => tokenizePost({ text, role: staff ? 'moderator' : undefined }), [text, staff]);
  return (
    <tr>
      <td className="code help-source">{text}</td>
      <td className="help-result">
        <Markup tokens={tokens} />
      </td>
    </tr>
  );
}

export function MarkupHelp(): ReactNode {
  const bindings = useBindings();
  const keys = MARKUP_TOOLS.flatMap(({ tag, command }) =>
    keysOf(command, bindings).map((key) => `${key} for [${tag}]`),
  );
  return (
    <Page title="Markup">
      <div className="sheet help">
        <header>
          <h1>Markup</h1>
          <p>A tag that is not closed stays as you typed it. {keys.length > 0 && `In the form: ${keys.join(', ')}.`}</p>
        </header>
        {TOPICS.map(({ title, note, examples, staff = false }) => (
          <section key={title} className="card" aria-label={title}>
            <h2>{title}</h2>
            <p>{note}</p>
            <table>
              <thead>
                <tr>
                  <th>You type</th>
                  <th>Readers see</th>
                </tr>
              </thead>
              <tbody>
                {examples.map((text) => (
                  <Example key={text} text={text} staff={staff} />
                ))}
              </tbody>
            </table>
          </section>
        ))}
      </div>
    </Page>
  );
}
