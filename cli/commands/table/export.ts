import { Command, Option } from 'commander';
import { writeAtomically } from '../../../controller/config/files/write-atomically.js';
import { tableToCHeader, tableToCsv } from '../../../controller/planning/table/export.js';
import { refuseOverwrite, selectTable } from '../../../controller/planning/table/select.js';
import { withTableThreads } from '../../../controller/planning/table/threads.js';
import { type TableOptions, tableRequest, withTableOptions } from '../../options/table.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { describeVerification } from '../../text/table.js';

interface TableExportFlags extends TableOptions {
  readonly out?: string;
  readonly format?: 'csv' | 'c';
  readonly prefix: string;
}

export function define(): Command {
  return withTableOptions(
    new Command('export').description('write a table as CSV, or as a C header for a microcontroller'),
  )
    .argument('[file]', 'a table file (default: the table that serve would use)')
    .option('--out <file>', 'where to write it (default: standard output)')
    .addOption(new Option('--format <format>', 'default: c for a .h or .hpp file, else csv').choices(['csv', 'c']))
    .option('--prefix <name>', 'starts every name in the C header', 'tcda')
    .action(async (file: string | undefined, options: TableExportFlags) => {
      const { out, format = /\.h(pp)?$/i.test(out ?? '') ? 'c' : 'csv' } = options;
      const request = tableRequest(options);
      if (out) refuseOverwrite(out, request, file);
      const { table, design } = await withTableThreads(request, (pool) => selectTable(pool, file, request));
      const header = format === 'c' ? tableToCHeader(table, design, options.prefix) : undefined;
      const text = header?.text ?? tableToCsv(table, design);
      if (header) printProgress(describeVerification(header.verification));
      if (out) writeAtomically(out, text);
      const result = { design: design.name, format, verification: header?.verification, ...(out ? { out } : { text }) };
      printResult(options, result, () => (out ? `Wrote ${out}.` : text.trimEnd()));
    });
}
