# The circuit values were optimised for this project; they are not published figures.
formatVersion: 1
name: wide70
description: The starting design. 1 to 5 GHz out to 70°, with a tunable layer and tunable tip coupling.
band: 1GHz:5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
circuit: # one half cell; lengths are degrees at referenceHz
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 85.4
  substrateDeg: 71.4
  substrateMode: tem
  dipoleH: 1.99nH
  balun: { openOhm: 21.3, openDeg: 29.8, shortOhm: 199.5, shortDeg: 53.4 }
  layer: { depthDeg: 9.05, wireH: 14.75nH }
groups: # minV and maxV are the reverse bias across one diode
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
