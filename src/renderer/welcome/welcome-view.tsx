import type { ReactNode } from 'react';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { LineForm } from '../controls/line-form';
import { Logo } from '../frame/logo';
import { Page } from '../frame/page';
import { openAddress } from '../navigation/open-address';
import { JoinCard } from './join-card';
import { NewBoardForm } from './new-board-form';
import { openWhenCreated } from './open-when-created';
import './welcome.css';

export function WelcomeView(): ReactNode {
  return (
    <Page>
      <div className="sheet welcome">
        <header className="welcome-header">
          <Logo size={56} />
          <div>
            <h1>Welcome to Fiveleaf</h1>
            <p>Read, post to and host 5chan boards. There is no server: each board runs on its owner’s computer.</p>
          </div>
        </header>
        <JoinCard />
        <div className="welcome-ways">
          <section className="card">
            <h2>Have a look around</h2>
            <p>Start a real board on this computer, with a few threads and pictures already on it.</p>
            <ActionButton action={() => openWhenCreated(call('board.createSample', {}))}>
              Try a sample board
            </ActionButton>
          </section>
          <section className="card">
            <h2>Open a board</h2>
            <p>Ask its owner for an invite. They find it under Share.</p>
            <LineForm
              label="Invite or board address"
              placeholder="fiveleaf://12D3KooW…"
              button="Open"
              onSubmit={openAddress}
            />
          </section>
          <section className="card welcome-create">
            <h2>Create a board</h2>
            <NewBoardForm />
          </section>
        </div>
      </div>
    </Page>
  );
}
