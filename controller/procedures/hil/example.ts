import { readText } from '../../config/files/read-text.js';
import { packagePath } from '../../config/host/package-path.js';

export const EXAMPLE_PLAN = packagePath('examples', 'hil', 'plan.yaml');

export function examplePlanText(): string {
  return readText(EXAMPLE_PLAN);
}
