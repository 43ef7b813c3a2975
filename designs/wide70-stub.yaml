formatVersion: 1
name: wide70-stub
description: 5.41:1 out to 70°, tuned by coupling, layer and stub. Predicted VSWR 2.489 and efficiency 0.702 at worst.
madeBy: tcda design optimize --from wide70 --refine --band 925MHz:5GHz --stub SMV1231 --starts 1
band:
  lowHz: 0.925GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 93.26
  substrateDeg: 70.17
  substrateMode: tem
  dipoleH: 1nH
  balun:
    openOhm: 40.78
    openDeg: 15
    shortOhm: 164.7
    shortDeg: 64.58
  layer:
    depthDeg: 11.58
    wireH: 3.196nH
groups:
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
  - name: stub
    diode: SMV1231-079
    minV: 0
    maxV: 15
