import type { JSX } from 'preact';
import { NOT_DRAWN } from '../../../sim/geometry/drawing.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { saveFile } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { SaveButton } from '../ui/save-button.js';

/** The design's dimensions. As an image, the drawing cannot run a script or style the page. */
export function CellTab({ station: { design } }: { readonly station: StationInfo }): JSX.Element {
  const { kind, name, drawingSvg } = design;
  if (drawingSvg === null) {
    return (
      <Panel title="Cell" note={name}>
        <p>{kind !== 'geometry' && NOT_DRAWN[kind]}</p>
      </Panel>
    );
  }
  const save = <SaveButton format="SVG" what="the drawing" onSave={() => saveFile('cell.svg', drawingSvg)} />;
  return (
    <Panel title="Cell" note="dimensions from the design file" tools={save}>
      <img
        class="cell-drawing"
        src={`data:image/svg+xml,${encodeURIComponent(drawingSvg)}`}
        alt={`The cell of ${name} from above and from the side. The command tcda design show lists its dimensions as text.`}
      />
    </Panel>
  );
}
