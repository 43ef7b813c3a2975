import { createHash, timingSafeEqual } from 'node:crypto';
import { readText } from '../../../controller/config/files/read-text.js';
import { InputError } from '../../../sim/base/input-error.js';

/** A viewer watches; an operator may also drive the array. */
export type Role = 'viewer' | 'operator';

/** A secret that gives its bearer a name and a role. */
export interface Token {
  /** Stands for the token in logs and as the holder of control. */
  readonly name: string;
  readonly role: Role;
  readonly secret: string;
}

export const NAME_PATTERN = /^[\w.@-]{1,40}$/;
export const NAME_RULE = '1 to 40 letters, digits or any of _ . @ -';

const SECRET_PATTERN = /^[!-~]{16,256}$/;
const VARIABLES = { operator: 'TCDA_OPERATOR_TOKEN', viewer: 'TCDA_VIEWER_TOKEN' } as const;

/** No message here may quote what was given: a secret could be in any column. */
function checkToken({ name, role, secret }: Record<keyof Token, string>, where: string): Token {
  if (role !== 'viewer' && role !== 'operator') throw new InputError(`${where}: the role must be viewer or operator.`);
  if (!NAME_PATTERN.test(name)) throw new InputError(`${where}: the name must be ${NAME_RULE}`);
  if (!SECRET_PATTERN.test(secret)) {
    throw new InputError(
      `${where}: a token is 16 to 256 ASCII characters with no space. Make one with: openssl rand -hex 24`,
    );
  }
  return { name, role, secret };
}

export function tokensFromEnvironment(environment: NodeJS.ProcessEnv): Token[] {
  return Object.entries(VARIABLES).flatMap(([role, variable]) => {
    const secret = environment[variable];
    return secret === undefined ? [] : [checkToken({ name: role, role, secret: secret.trim() }, variable)];
  });
}

/** One `ROLE NAME TOKEN` a line; a line that starts with `#` is a comment. */
export function readTokenFile(path: string): Token[] {
  const tokens = readText(path, { maxBytes: 100_000 })
    .split('\n')
    .flatMap((line, index) => {
      const words = line.trim().split(/\s+/);
      if (words[0] === '' || words[0].startsWith('#')) return [];
      const where = `${path}:${index + 1}`;
      if (words.length !== 3) throw new InputError(`${where}: expected three words, ROLE NAME TOKEN.`);
      return [checkToken({ role: words[0].toLowerCase(), name: words[1], secret: words[2] }, where)];
    });
  if (tokens.length === 0) throw new InputError(`${path} holds no token. Each line is ROLE NAME TOKEN.`);
  return tokens;
}

function digest(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

/** Refuses a set of tokens that is weak, ambiguous or has no operator. */
export function checkTokens(tokens: readonly Token[]): void {
  for (const token of tokens) {
    checkToken(token, 'tokens');
    const twin = tokens.find((other) => other !== token && other.secret === token.secret);
    if (twin) throw new InputError(`"${token.name}" and "${twin.name}" have the same token. Give each its own.`);
  }
  if (tokens.length > 0 && !tokens.some(({ role }) => role === 'operator')) {
    throw new InputError(`There is no operator token, so nobody could stop the array. Set ${VARIABLES.operator}.`);
  }
}

/** Finds a token by its secret, in a time that says nothing about how near a guess came. */
export function tokenFinder(tokens: readonly Token[]): (secret: string) => Token | undefined {
  const digests = tokens.map(({ secret }) => digest(secret));
  return (secret) => {
    const given = digest(secret);
    return tokens.filter((_, index) => timingSafeEqual(given, digests[index]))[0];
  };
}
