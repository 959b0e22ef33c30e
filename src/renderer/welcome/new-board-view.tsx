import type { ReactNode } from 'react';
import { Page } from '../frame/page';
import { NewBoardForm } from './new-board-form';

export function NewBoardView(): ReactNode {
  return (
    <Page title="New board">
      <div className="sheet">
        <header>
          <h1>New board</h1>
          <p>It lives on this computer, and others can read it and post to it while Fiveleaf is running.</p>
        </header>
        <section className="card">
          <NewBoardForm />
        </section>
      </div>
    </Page>
  );
}
