// Is not emitted, so it makes a misspelt error code a type error here and leaves users' programs alone.
import './input-error.js';

declare module './input-error.js' {
  interface CodeChecking {
    closed: true;
  }
}
