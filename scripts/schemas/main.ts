// Writes the JSON Schemas of rigs, designs, test plans and scan programs into dist, for editors.
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { packagePath } from '../../controller/config/host/package-path.js';
import { fileSchemas } from './file-schemas.js';

for (const [kind, schema] of Object.entries(await fileSchemas())) {
  writeAtomically(packagePath('dist', 'schemas', `${kind}.schema.json`), `${JSON.stringify(schema, null, 2)}\n`);
}
