// Steers the array from a script, with no server: node scan.mjs [RIG]
// With no rig file it drives the simulated array.
import { closeBeforeExit, loadRig, openStation } from 'tcda-controller';

const station = await openStation({ rig: await loadRig(process.argv[2]) });
// Parks on Ctrl+C or an uncaught error.
closeBeforeExit(() => station.close());

for (const thetaDeg of [0, 35, 70]) {
  const { tuning, prediction } = await station.controller.scan({ thetaDeg, phiDeg: 40 });
  const volts = Object.entries(tuning).map(([group, { diodeV }]) => `${group} ${diodeV.toFixed(2)} V`);
  console.log(`θ ${thetaDeg}°: ${volts.join(', ')}; predicted VSWR ${prediction.worstVswr.toFixed(2)}`);
}
await station.close();
