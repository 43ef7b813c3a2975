// Preloaded into the worker threads of code that runs from source, as in the tests, so that they can import it too.
import { register } from 'tsx/esm/api';

register();
