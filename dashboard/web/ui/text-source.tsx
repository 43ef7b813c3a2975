import type { JSX } from 'preact';
import { InputError } from '../../../sim/base/input-error.js';
import { decodeText } from '../../../sim/formats/decode.js';
import { useAction } from '../link/use-action.js';
import { Problem } from './problem.js';

interface TextSourceProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder: string;
  onInput(value: string): void;
}

const MAX_BYTES = 1_000_000;

async function readFile(file: File): Promise<string> {
  if (file.size > MAX_BYTES) {
    throw new InputError(`${file.name} is over the 1 MB that the console takes. Run it with the tcda command.`);
  }
  return decodeText(new Uint8Array(await file.arrayBuffer()), file.name).text;
}

/** Text that is typed, pasted or opened from a file. */
export function TextSource({ label, onInput, ...area }: TextSourceProps): JSX.Element {
  const opening = useAction();
  function open(picker: HTMLInputElement): void {
    const file = picker.files?.[0];
    if (file) opening.run(async () => onInput(await readFile(file)));
    // Otherwise the same file, once corrected, could not be opened again.
    picker.value = '';
  }
  return (
    <div class="text-source">
      <label class="field">
        <span>{label}</span>
        <textarea
          rows={7}
          wrap="off"
          spellcheck={false}
          {...area}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      </label>
      <label class="button">
        Open a file…
        <input type="file" onChange={(event) => open(event.currentTarget)} />
      </label>
      <Problem text={opening.problem} />
    </div>
  );
}
