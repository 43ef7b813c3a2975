import type { JSX } from 'preact';
import type { Plan } from '../../../controller/planning/plan.js';
import { delayRows } from '../../../sim/beam/beam-rows.js';
import { describeHalfDelay } from '../../../sim/beam/half-delay.js';
import { directionText, fixed } from '../text/format.js';
import { saveCsv, stemFor } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { SaveButton } from '../ui/save-button.js';

/** Rows and columns on show. The saved file has them all. */
const MAX_SHOWN = 8;

/** Laid out as the array is seen from in front, like the map: +x to the right and +y up. */
export function Delays({ plan }: { readonly plan: Plan }): JSX.Element {
  const shown = plan.delaysS.slice(0, MAX_SHOWN).map((delays) => delays.slice(0, MAX_SHOWN));
  const longestS = Math.max(...shown.flat()) || 1;
  const isCut = Math.max(plan.delaysS.length, plan.delaysS[0].length) > MAX_SHOWN;
  return (
    <Panel
      title="Steering delays"
      note={`picoseconds for ${directionText(plan)}, seen from in front${isCut ? '; one corner is shown' : ''}`}
      tools={
        <SaveButton
          format="CSV"
          what="the delays"
          onSave={() => saveCsv(stemFor('delays', plan), delayRows(plan.delaysS))}
        />
      }
    >
      <table class="delays">
        <thead>
          <tr>
            <td />
            {shown[0].map((_, column) => (
              <th key={column} scope="col">
                col {column + 1}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown
            .map((delays, row) => (
              <tr key={row}>
                <th scope="row">row {row + 1}</th>
                {delays.map((delayS, column) => (
                  <td key={column} style={{ '--share': `${(24 * delayS) / longestS}%` }}>
                    {fixed(delayS * 1e12, 1)}
                  </td>
                ))}
              </tr>
            ))
            .reverse()}
        </tbody>
      </table>
      <p class="note">{describeHalfDelay(plan.halfDelayS)}</p>
    </Panel>
  );
}
