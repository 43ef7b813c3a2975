import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Session } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { storeToken } from '../link/identity.js';
import { connect } from '../link/stream.js';
import { useAction } from '../link/use-action.js';
import { Form } from '../ui/form.js';
import { Problem } from '../ui/problem.js';

async function signIn(token: string): Promise<void> {
  // Anything else cannot be put in a header.
  if (!/^[ -~]+$/.test(token)) throw new Error('A token is made of ASCII letters, digits and punctuation.');
  storeToken(token);
  const { role } = await api<Session>('session');
  if (role === null) {
    storeToken(null);
    throw new Error('The controller does not know that token.');
  }
  await connect();
}

export function SignIn(): JSX.Element {
  const [token, setToken] = useState('');
  const action = useAction();
  return (
    <main class="centred">
      <Form class="panel sign-in" onSubmit={() => action.run(() => signIn(token.trim()))}>
        <h1>TCDA console</h1>
        <p class="note">
          This controller needs a token. An operator’s token lets you steer; a viewer’s lets you watch.
        </p>
        <label class="field">
          <span>Token</span>
          <input type="password" required value={token} onInput={(event) => setToken(event.currentTarget.value)} />
        </label>
        <Problem text={action.problem} />
        <button type="submit" class="primary" disabled={action.busy}>
          Connect
        </button>
      </Form>
    </main>
  );
}
