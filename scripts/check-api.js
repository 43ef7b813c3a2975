// Compares each entry point's API with its report in library/reports, or with `--update` rewrites the reports. Fails too
// on an export with no doc comment, and on a type that stands in a public signature without being exported.
// It reads the declarations that `npm run check:types` leaves in .api.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const isUpdate = process.argv.includes('--update');
const ENTRIES = { index: 'index', sim: 'library/sim', hal: 'library/hal', client: 'library/client' };
const files = Object.values(ENTRIES).map((path) => resolve(`.api/${path}.d.ts`));

/** A constant behind a `typeof` is in the report, but need not be exported. Only types have names like these. */
const TYPE_NAME = /"[A-Z]\w*[a-z]\w*"/;
const UNDOCUMENTED = /^\/\/ @public.*\(undocumented\)\n(export [^\n]*)/gm;

/** @param {string} problem */
function fail(problem) {
  console.error(problem);
  process.exitCode = 1;
}

const configs = Object.keys(ENTRIES).map((name, i) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: files[i],
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: 'es2023',
            lib: ['es2023'],
            module: 'nodenext',
            types: ['node'],
            skipLibCheck: true,
          },
          files,
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'library/reports',
        reportTempFolder: '.api',
        includeForgottenExports: true,
      },
    },
  }),
);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: files });

for (const [i, name] of Object.keys(ENTRIES).entries()) {
  const { apiReportChanged } = Extractor.invoke(configs[i], {
    compilerState,
    localBuild: isUpdate,
    messageCallback(message) {
      message.handled = true;
      const isForgotten = message.messageId === 'ae-forgotten-export' && TYPE_NAME.test(message.text);
      if (isForgotten || message.logLevel === 'error')
        fail(`${name}: ${message.formatMessageWithLocation(process.cwd())}`);
    },
  });
  for (const [, line] of readFileSync(`.api/${name}.api.md`, 'utf8').matchAll(UNDOCUMENTED)) {
    fail(`${name}: no doc comment on ${line.slice(0, 80)}`);
  }
  if (apiReportChanged && !isUpdate) {
    fail(`The API differs from library/reports/${name}.api.md. If that is meant, run "npm run api" and commit it.`);
  }
}
